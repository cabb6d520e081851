import { HttpError, type KeyDigest, type KeyRole, secretMatches, splitKey } from '@weir/protocol';

/** The keys that a node accepts. It holds only hashes. */
export class KeyRing {
  #keys = new Map<string, KeyDigest>();

  replace(keys: readonly KeyDigest[]): void {
    this.#keys = new Map(keys.map((key) => [key.id, key]));
  }

  /** The role of a key given as `id:secret`. Throws a 401 for any other. */
  verify(key: string): KeyRole {
    const { id, secret } = splitKey(key);
    const known = this.#keys.get(id);
    if (known !== undefined && secretMatches(secret, known.hash)) return known.role;
    throw unauthorized();
  }

  verifyHeader(authorization: string | undefined): KeyRole {
    if (authorization?.slice(0, 6).toLowerCase() !== 'basic ') throw unauthorized();
    return this.verify(Buffer.from(authorization.slice(6), 'base64').toString());
  }
}

export function unauthorized(): HttpError {
  const detail = "The key is missing, wrong or revoked. Use HTTP Basic, with a key's id and secret.";
  return new HttpError(401, 'unauthorized', detail);
}

export function forbidden(role: KeyRole): HttpError {
  return new HttpError(403, 'forbidden', `A key with the role ${role} may not do this.`);
}
