import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { hash, verify } from '@node-rs/argon2';
import { hashSecret, HttpError } from '@weir/protocol';
import { DataSource } from 'typeorm';
import type { Principal } from './access.js';

export const SESSION_MS = 12 * 3_600_000;
const ADMIN = 'admin';

export interface Login {
  readonly user: string;
  readonly password: string;
}

/** The console's users and their sessions. Passwords and session tokens are stored only as hashes. */
@Injectable()
export class UsersService {
  constructor(private readonly database: DataSource) {}

  /** On a new database, makes the first user, with a random password that is returned this once. */
  async createFirstUser(): Promise<Login | undefined> {
    if ((await this.database.query<unknown[]>('SELECT FROM users LIMIT 1')).length > 0) return undefined;
    const password = newPassword();
    const sql = 'INSERT INTO users VALUES ($1, $2) ON CONFLICT DO NOTHING RETURNING name';
    const made = await this.database.query<unknown[]>(sql, [ADMIN, await hash(password)]);
    return made.length > 0 ? { user: ADMIN, password } : undefined;
  }

  /** Also ends the user's sessions. */
  async resetPassword(user: string): Promise<Login> {
    const password = newPassword();
    const changed = await this.database.query<unknown[]>(
      `WITH ended AS (DELETE FROM sessions WHERE user_name = $1),
            changed AS (UPDATE users SET password_hash = $2 WHERE name = $1 RETURNING name)
       SELECT name FROM changed`,
      [user, await hash(password)],
    );
    if (changed.length === 0) throw new HttpError(404, 'not_found', 'There is no such user.');
    return { user, password };
  }

  /** Returns the new session's token. */
  async logIn({ user, password }: Login): Promise<string> {
    const [stored] = await this.database.query<{ hash: string }[]>(
      'SELECT password_hash AS hash FROM users WHERE name = $1',
      [user],
    );
    // An unknown name takes as long as a wrong password.
    const right = stored === undefined ? await hash(password).then(() => false) : await verify(stored.hash, password);
    if (!right) throw new HttpError(401, 'bad_login', 'The user or the password is wrong.');
    const token = randomBytes(32).toString('base64url');
    await this.database.query(
      'WITH expired AS (DELETE FROM sessions WHERE expires_at < now()) INSERT INTO sessions VALUES ($1, $2, $3)',
      [hashSecret(token), user, new Date(Date.now() + SESSION_MS)],
    );
    return token;
  }

  async findSession(token: string): Promise<Principal | undefined> {
    const sql = 'SELECT user_name AS name FROM sessions WHERE token_hash = $1 AND expires_at > now()';
    const [session] = await this.database.query<{ name: string }[]>(sql, [hashSecret(token)]);
    return session && { name: session.name, role: 'admin' };
  }

  async logOut(token: string): Promise<void> {
    await this.database.query('DELETE FROM sessions WHERE token_hash = $1', [hashSecret(token)]);
  }
}

function newPassword(): string {
  return randomBytes(12).toString('hex');
}
