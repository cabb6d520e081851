import type { Client, QueryResultRow } from 'pg';
import type { SqlSession, TextRow } from '../sql/session.js';
import { explain, type Purpose } from './connection.js';

const AS_TEXT = { getTypeParser: () => (text: string) => text };

export class PostgresSession implements SqlSession {
  constructor(
    readonly client: Client,
    private readonly purpose: Purpose,
  ) {}

  /** Of several statements, it returns the rows of the last. */
  async query(sql: string): Promise<TextRow[]> {
    const results = await this.explained(
      this.client.query<(string | null)[]>({ text: sql, rowMode: 'array', types: AS_TEXT }),
    );
    return [results].flat().at(-1)?.rows ?? [];
  }

  /** For the catalog, whose values the client library may parse. */
  async rows<Row extends QueryResultRow>(sql: string, ...values: unknown[]): Promise<Row[]> {
    return (await this.explained(this.client.query<Row>(sql, values))).rows;
  }

  async explained<T>(work: Promise<T>): Promise<T> {
    try {
      return await work;
    } catch (error) {
      throw explain(error, this.purpose);
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    // A socket that was held back would never see the server's goodbye.
    this.client.connection.stream.resume();
    await this.client.end();
  }
}
