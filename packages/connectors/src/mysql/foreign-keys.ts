import { groupBy } from '@weir/core';
import type { ForeignKey } from '../sql/foreign-keys.js';
import type { PlacedName } from '../sql/sink-dialect.js';
import type { MysqlConnection } from './connection.js';
import { qualified } from './names.js';

/** The foreign keys from and to some tables, as far as the user may see them. */
export async function foreignKeysOf(connection: MysqlConnection, names: readonly PlacedName[]): Promise<ForeignKey[]> {
  const rows = await connection.query(
    `SELECT constraint_name, table_schema, table_name, column_name,
       referenced_table_schema, referenced_table_name, referenced_column_name
     FROM information_schema.key_column_usage WHERE referenced_table_name IS NOT NULL ORDER BY ordinal_position`,
  );
  const tables = new Set(names.map(qualified));
  return [...groupBy(rows, (row) => JSON.stringify(row.slice(0, 3))).values()]
    .map((parts) => {
      const [name, schema, table, , parentSchema, parentTable] = parts[0]!;
      return {
        name: name!,
        child: qualified({ schema: schema!, table: table! }),
        parent: qualified({ schema: parentSchema!, table: parentTable! }),
        columns: parts.map((part) => part[3]!),
        parentColumns: parts.map((part) => part[6]!),
      };
    })
    .filter(({ child, parent }) => tables.has(child) || tables.has(parent));
}
