import { asSentence, ConnectorError, type Field, messageOf, quote, WeirError } from '@weir/core';
import type { ByteFile } from './container.js';

/** The most bytes of a footer, page or block, before or after it is decompressed. */
export const MAX_BLOCK_BYTES = 128 * 2 ** 20;

/** Names the file in what a decoder threw. A fault of the storage is passed on as it is, since it may go away. */
export function explainUnreadable(file: ByteFile, format: string, cause: unknown): unknown {
  if (cause instanceof WeirError || (cause instanceof Error && 'syscall' in cause)) return cause;
  return new ConnectorError({
    code: 'bad_file',
    problem: `${file.name} cannot be read as ${format}: ${asSentence(messageOf(cause))}`,
    fix: 'If it is damaged or was cut short, get it again.',
    cause,
  });
}

export function requireSize(bytes: number, what: string): void {
  if (!Number.isSafeInteger(bytes) || bytes < 0) throw new Error(`${what} has the size ${bytes}`);
  if (bytes > MAX_BLOCK_BYTES) throw new Error(`${what} has ${bytes} bytes, and the limit is 128 MiB`);
}

export async function readExactly(file: ByteFile, start: number, length: number, what: string): Promise<Buffer> {
  requireSize(length, what);
  const bytes = start < 0 || start + length > file.size ? undefined : await file.read(start, length);
  if (bytes?.length !== length) throw new Error(`${what} at byte ${start} runs past the end of the file`);
  return bytes;
}

export function requireFields(fields: readonly Field[]): void {
  if (fields.length === 0) throw new Error('a record of its schema has no fields');
  const names = new Set<string>();
  for (const { name } of fields) {
    if (names.has(name)) throw new Error(`two of its fields are named ${quote(name)}`);
    names.add(name);
  }
}
