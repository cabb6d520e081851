import type { TableSchema } from '@weir/core';
import { ColumnFinder, NO_COLUMN } from '../../decoding.js';

export function nameByPlace(field: number): string {
  return `column_${field + 1}`;
}

/** A header's names without stray blanks, and with a number after each that comes again. Empty ones stay empty. */
export function tidyNames(written: readonly string[], known: TableSchema | undefined): string[] {
  const exact = new Set(known?.columns.map(({ name }) => name));
  const tidy = written.map((name) => (exact.has(name) ? name : name.trim().replace(/\s+/g, ' ').normalize()));
  const [all, used] = [new Set(tidy), new Set<string>()];
  const lastNumber = new Map<string, number>();
  return tidy.map((name) => {
    let unique = name;
    if (name !== '' && used.has(name)) {
      let number = lastNumber.get(name) ?? 1;
      while (all.has(unique)) unique = `${name}_${++number}`;
      lastNumber.set(name, number);
      all.add(unique);
    }
    used.add(unique);
    return unique;
  });
}

/** The column for each name, or NO_COLUMN. No two share one, and an exact spelling wins over another. */
export function matchNames(names: readonly string[], columns: readonly { readonly name: string }[]): number[] {
  const finder = new ColumnFinder({ columns });
  const taken = new Set(names.filter((name) => finder.isExact(name)).map((name) => finder.find(name)));
  return names.map((name) => {
    const column = finder.find(name);
    if (finder.isExact(name)) return column;
    if (taken.has(column)) return NO_COLUMN;
    taken.add(column);
    return column;
  });
}
