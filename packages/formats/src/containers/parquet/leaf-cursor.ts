import type { ColumnChunk, SchemaTree } from 'hyparquet';
import type { ByteFile } from '../container.js';
import type { Stored } from '../stored-scalars.js';
import { type Page, PageReader } from './pages.js';

const NO_PAGE: Page = {
  entries: 0,
  definitions: new Uint8Array(),
  repetitions: new Uint8Array(),
  valueAt: () => undefined,
};

/** Steps through the levels and values of one leaf of the schema. */
export class LeafCursor {
  #reader: PageReader | undefined;
  #page = NO_PAGE;
  #waiting: Page[] = [];
  #entry = 0;
  #value = 0;
  #rowsBegun = 0;

  constructor(private readonly schemaPath: SchemaTree[]) {}

  /** The levels of the next entry. */
  get definition(): number {
    return this.#page.definitions[this.#entry] ?? 0;
  }

  get repetition(): number {
    return this.#page.repetitions[this.#entry] ?? 0;
  }

  open(file: ByteFile, chunk: ColumnChunk | undefined): void {
    if (chunk?.meta_data === undefined) throw new Error('a column is missing or encrypted');
    if (chunk.file_path !== undefined && chunk.file_path !== '') throw new Error('its columns lie in other files');
    this.#reader = new PageReader(file, chunk.meta_data, this.schemaPath);
    [this.#page, this.#waiting, this.#entry, this.#value, this.#rowsBegun] = [NO_PAGE, [], 0, 0, 0];
  }

  /** Loads pages until the row of this index in its group is whole. Returns how many of the group's rows are. */
  async load(row: number): Promise<number> {
    const reader = this.#reader!;
    // The last row of a page may go on in the next, if it is a list.
    const mayGoOn = this.schemaPath.some(({ element }) => element.repetition_type === 'REPEATED');
    for (;;) {
      const whole = this.#rowsBegun - (mayGoOn && reader.hasMore ? 1 : 0);
      if (whole > row) return whole;
      if (!reader.hasMore) throw new Error('a column has fewer rows than its row group');
      const page = await reader.next();
      this.#rowsBegun += page.entries;
      for (const level of page.repetitions) if (level > 0) this.#rowsBegun--;
      if (page.entries > 0) this.#waiting.push(page);
      if (this.#entry === this.#page.entries) this.#turnPage();
    }
  }

  /** Passes an entry that has no value. */
  skip(): void {
    if (++this.#entry === this.#page.entries) this.#turnPage();
  }

  take(): Stored {
    const stored = this.#page.valueAt(this.#value++);
    if (stored === undefined) throw new Error('a page lacks some of its values');
    this.skip();
    return stored;
  }

  #turnPage(): void {
    this.#page = this.#waiting.shift() ?? NO_PAGE;
    this.#entry = this.#value = 0;
  }
}
