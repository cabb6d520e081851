import { type DataType, NewerFormatError, parseType, type TableSchema, typeName } from '@weir/core';
import { z } from 'zod';

/** The entry of a file's metadata that holds what its format cannot say. */
export const DECLARATIONS_KEY = 'weir.schema';
const VERSION = 1;

/** What Weir declared of a column that it wrote. */
export interface Declaration {
  readonly name: string;
  readonly type: DataType;
  /** The seconds east of UTC that all of its instants had. */
  readonly offset?: number | undefined;
}

const storedColumns = z.array(
  z.object({
    name: z.string(),
    stored_as: z.string().optional(),
    type: z.string(),
    utc_offset: z.int().multipleOf(60).min(-64_800).max(64_800).optional(),
  }),
);

export function formatDeclarations(
  { columns }: TableSchema,
  layouts: readonly { readonly offset?: number | undefined }[],
  storedNames: readonly string[] = [],
): string {
  const stored: z.input<typeof storedColumns> = columns.map(({ name, type }, i) => ({
    name,
    stored_as: storedNames[i] === name ? undefined : storedNames[i],
    type: typeName(type),
    utc_offset: layouts[i]?.offset,
  }));
  return JSON.stringify({ version: VERSION, columns: stored });
}

/** By the name that each column has in the file. */
export function parseDeclarations(text: string | undefined, fileName: string): Map<string, Declaration> {
  if (text === undefined) return new Map();
  const { version, columns } = z.object({ version: z.int(), columns: z.unknown() }).parse(JSON.parse(text));
  if (version > VERSION) throw new NewerFormatError(`${fileName} has metadata of format ${version}.`);
  return new Map(
    storedColumns
      .parse(columns)
      .map(({ name, stored_as = name, type, utc_offset }) => [
        stored_as,
        { name, type: parseType(type), offset: utc_offset },
      ]),
  );
}
