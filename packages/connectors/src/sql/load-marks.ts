import { ALL_PARTS, ConnectorError } from '@weir/core';
import { qualify } from './session.js';
import type { PlacedName, SinkDialect, SinkSession } from './sink-dialect.js';

/** The entry of a writer's checkpoint that names the table which it has committed rows to. */
export const FILLED = 'filled';
const RELEASED = 'released';
const PUBLISHED = 'published';
/** No writer is expected to stay frozen for longer. */
const WATERMARK_LIFE_MS = 30 * 86_400_000;
const SCOPES_PER_STATEMENT = 500;

/** What one table of checkpoints holds for a load, beside its writers' own entries. */
export class LoadMarks {
  readonly #table: string;
  readonly #key: string;
  readonly #ofLoad: string;
  readonly #ofWriters: string;

  constructor(
    private readonly dialect: SinkDialect,
    private readonly session: SinkSession,
    private readonly name: PlacedName,
    private readonly loadId: string,
  ) {
    this.#table = qualify(dialect, name);
    this.#key = dialect.identifier('key');
    this.#ofLoad = `scope = ${dialect.literal(loadId)}`;
    this.#ofWriters = `scope LIKE ${dialect.literal(`${loadId}/%`)}`;
  }

  /** The tables that writers have committed rows to. */
  async filledTables(): Promise<Set<string>> {
    const rows = await this.#select('DISTINCT value', `${this.#ofWriters} AND ${this.#key} = '${FILLED}'`);
    return new Set(rows.map((value) => JSON.parse(value) as string));
  }

  async publication(): Promise<'announced' | 'done' | undefined> {
    return (await this.#get(PUBLISHED)) as 'announced' | 'done' | undefined;
  }

  publicationSql(state: 'announced' | 'done'): string {
    return this.#setSql(PUBLISHED, state);
  }

  /**
   * A writer asks once it has taken its fence row. A release sets the watermark before it removes such rows, so the
   * writer either sees the one or loses the other.
   */
  async requireUnreleased(part: number, scope: string): Promise<void> {
    if (part >= (await this.#watermark())) return;
    await this.session.query(`DELETE FROM ${this.#table} WHERE scope = ${this.dialect.literal(scope)}`);
    throw new ConnectorError({ code: 'fenced', problem: 'This part of the run is over, and takes no more rows.' });
  }

  async isOver(): Promise<boolean> {
    return (await this.#watermark()) === ALL_PARTS;
  }

  async release(part: number): Promise<void> {
    const { dialect, session } = this;
    const watermark = Math.max(part, await this.#watermark());
    // The time comes first and has a fixed width, so that old watermarks can be found by comparing text.
    await session.query(this.#setSql(RELEASED, `${new Date().toISOString()} ${watermark}`));
    const all = await this.#select('DISTINCT scope', this.#ofWriters);
    const scopes = all.filter((scope) => parseInt(scope.slice(this.loadId.length + 1), 10) < watermark);
    for (const scope of scopes) await session.endWriters(this.name, { scope, epoch: Number.MAX_SAFE_INTEGER });
    for (let i = 0; i < scopes.length; i += SCOPES_PER_STATEMENT) {
      const listed = `scope IN (${scopes
        .slice(i, i + SCOPES_PER_STATEMENT)
        .map(dialect.literal)
        .join(', ')})`;
      // The first waits for a commit that is under way, and the second sees what that has added.
      await this.#delete(`${listed} AND ${this.#key} = 'fence'`);
      await this.#delete(listed);
    }
    if (watermark < ALL_PARTS) return;
    await this.#delete(`${this.#ofLoad} AND ${this.#key} <> '${RELEASED}'`);
    const expiry = new Date(Date.now() - WATERMARK_LIFE_MS).toISOString();
    const expired = `${this.#key} = '${RELEASED}' AND value < '${expiry}' AND value LIKE '%Z ${ALL_PARTS}'`;
    // Found first, since a DELETE that searches would wait for other writers' rows.
    for (const scope of await this.#select('scope', expired)) await this.#delete(`scope = ${dialect.literal(scope)}`);
  }

  async #watermark(): Promise<number> {
    return Number((await this.#get(RELEASED))?.split(' ')[1] ?? 0);
  }

  async #get(key: string): Promise<string | undefined> {
    return (await this.#select('value', `${this.#ofLoad} AND ${this.#key} = '${key}'`))[0];
  }

  #setSql(key: string, value: string): string {
    const values = [this.loadId, key, value].map(this.dialect.literal).join(', ');
    return `INSERT INTO ${this.#table} VALUES (${values}) ${this.dialect.replacingValue}`;
  }

  async #select(column: string, condition: string): Promise<string[]> {
    const rows = await this.session.query(`SELECT ${column} FROM ${this.#table} WHERE ${condition}`);
    return rows.map(([value]) => value!);
  }

  async #delete(condition: string): Promise<void> {
    await this.session.query(`DELETE FROM ${this.#table} WHERE ${condition}`);
  }
}
