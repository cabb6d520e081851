import { ascii, type DataType, RecordError } from '@weir/core';
import type { Cells, Keys } from '../../decoding.js';
import { ColumnProfile, type ProfileSetting } from './column-profile.js';

/** Records whose keys are data, such as ids, would make columns without end. */
const MOST_KEYS = 10_000;

export interface ProfiledField {
  /** As the file has it. It is empty where the header has none. */
  readonly name: string;
  readonly profile: ColumnProfile;
}

/** Takes the values of a file's records in place of a row builder. Each key that is new becomes a field. */
export class FileProfile implements Cells, Keys<Cells> {
  data: Buffer = Buffer.alloc(0);
  readonly fields: ProfiledField[] = [];
  readonly #profiles: ColumnProfile[] = [];
  readonly #keys: Buffer[] = [];
  readonly #byKey = new Map<string, number>();
  #expected = 0;

  constructor(
    readonly setting: ProfileSetting,
    private readonly knownType: (name: string) => DataType | undefined,
  ) {}

  addField(name: string, type = this.knownType(name)): number {
    const profile = new ColumnProfile(this.setting, type);
    this.#profiles.push(profile);
    this.#keys.push(Buffer.from(name));
    this.#byKey.set(name, this.fields.length);
    return this.fields.push({ name, profile }) - 1;
  }

  setBytes(column: number, start: number, end: number): void {
    const profile = this.#profiles[column]!;
    if (profile.isOpen) profile.addBytes(this.data, start, end);
  }

  setLiteral(column: number, start: number, end: number): void {
    const profile = this.#profiles[column]!;
    if (profile.isOpen && profile.known === undefined) profile.addLiteral(this.data, start, end);
  }

  setText(column: number, text: string): void {
    const profile = this.#profiles[column]!;
    if (profile.isOpen) profile.addText(text);
  }

  setNull(): void {
    // NULL fits every type.
  }

  startRecord(): void {
    this.#expected = 0;
  }

  columnOf(_cells: Cells, start: number, end: number, unescaped?: string): number {
    let column = this.#expected;
    const expected = this.#keys[column];
    if (unescaped !== undefined || expected === undefined || !ascii.spells(this.data, start, end, expected)) {
      const key = unescaped ?? this.data.toString('utf8', start, end);
      column = this.#byKey.get(key) ?? this.#addKey(key);
    }
    this.#expected = column + 1;
    return column;
  }

  endRecord(): void {
    // Any keys will do.
  }

  #addKey(key: string): number {
    if (this.fields.length < MOST_KEYS) return this.addField(key);
    throw new RecordError('too_many_keys', `The records have more than ${MOST_KEYS} different keys.`);
  }
}
