import { Injectable } from '@nestjs/common';
import { quote } from '@weir/core';
import { generateKey, hashSecret, HttpError, secretMatches, splitKey } from '@weir/protocol';
import { DataSource, In, IsNull, Not } from 'typeorm';
import type { Principal } from '../auth/access.js';
import { type Page, pageByName, pageOf, type PageQuery } from '../http/api.js';
import { Changes } from '../platform/changes.js';
import { ApiKey } from './api-key.entity.js';
import type { CreatedKeyReply, KeyReply, NewKey } from './keys.dto.js';

/** A key whose secret the caller already has. */
export interface GivenKey extends NewKey {
  readonly key: string;
}

@Injectable()
export class KeysService {
  constructor(
    private readonly database: DataSource,
    private readonly changes: Changes,
  ) {}

  async verify(id: string, secret: string): Promise<Principal | undefined> {
    const key = id.includes('\0') ? null : await this.database.manager.findOneBy(ApiKey, { id, revokedAt: IsNull() });
    return key !== null && secretMatches(secret, key.hash) ? { name: key.name, role: key.role } : undefined;
  }

  async list(query: PageQuery): Promise<Page<KeyReply>> {
    const [keys, total] = await this.database.manager.findAndCount(ApiKey, {
      ...pageByName(query),
      order: { name: 'ASC', id: 'ASC' },
    });
    return pageOf(query, keys.map(toReply), total);
  }

  async get(id: string): Promise<KeyReply> {
    const key = await this.database.manager.findOneBy(ApiKey, { id });
    if (key === null) throw noSuchKey(id);
    return toReply(key);
  }

  create(wanted: NewKey): Promise<CreatedKeyReply> {
    return this.changes.apply(async ({ db, touch }) => {
      const key = generateKey();
      const row = toRow({ ...wanted, key }, false);
      await db.insert(ApiKey, row);
      touch();
      return { ...toReply(row), secret: splitKey(key).secret, key };
    });
  }

  async revoke(id: string): Promise<void> {
    await this.changes.apply(async ({ db, touch }) => {
      const key = await db.findOneBy(ApiKey, { id });
      if (key === null) throw noSuchKey(id);
      if (key.local) {
        const detail =
          'This key belongs to weir up. To replace it, stop Weir, delete keys.json in its data folder, and start it again.';
        throw new HttpError(409, 'local_key', detail);
      }
      await db.update(ApiKey, { id, revokedAt: IsNull() }, { revokedAt: new Date() });
      touch();
    });
  }

  /**
   * Installs the keys of a `weir up`, in place of its earlier ones. If there is then no admin key at all, one is made
   * and returned, so that a cluster can be neither started nor left without a way in.
   */
  async bootstrap(local: readonly GivenKey[]): Promise<string | undefined> {
    const { result } = await this.changes.commit(async ({ db, touch }) => {
      // Also tells the audit services the managers' own key, which changes with the encryption key.
      touch();
      if (local.length > 0) {
        const rows = local.map((key) => toRow(key, true));
        await db.delete(ApiKey, { local: true, id: Not(In(rows.map(({ id }) => id))) });
        await db.createQueryBuilder().insert().into(ApiKey).values(rows).orIgnore().execute();
      }
      if (await db.existsBy(ApiKey, { role: 'admin', revokedAt: IsNull() })) return undefined;
      const key = generateKey();
      await db.insert(ApiKey, toRow({ name: 'first-admin', role: 'admin', key }, false));
      return key;
    });
    return result;
  }
}

/** Someone may give the whole key, whose secret must not be repeated. */
function noSuchKey(given: string): HttpError {
  return new HttpError(
    404,
    'not_found',
    `No key has the id ${quote(splitKey(given).id)}. "weir get keys" lists the ids.`,
  );
}

function toRow({ name, role, key }: GivenKey, local: boolean): ApiKey {
  const { id, secret } = splitKey(key);
  return { id, name, role, hash: hashSecret(secret), local, createdAt: new Date(), revokedAt: null };
}

function toReply({ id, name, role, createdAt, revokedAt }: ApiKey): KeyReply {
  return { id, name, role, created_at: createdAt.toISOString(), revoked_at: revokedAt?.toISOString() };
}
