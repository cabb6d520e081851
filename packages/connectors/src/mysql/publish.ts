import { ConnectorError, PublishRefusedError } from '@weir/core';
import { type ForeignKey, requireParents } from '../sql/foreign-keys.js';
import { retiredBy } from '../sql/loading.js';
import { findByName } from '../sql/match-columns.js';
import type { PublishedMark, Replacement } from '../sql/sink-dialect.js';
import { describeTable, isTable } from './catalog.js';
import type { MysqlConnection } from './connection.js';
import { isRowError } from './errors.js';
import { foreignKeysOf } from './foreign-keys.js';
import { identifiers, literal, qualified, syntax } from './names.js';

/** One RENAME swaps all tables if that loses nothing of any. Otherwise one transaction refills them all. */
export async function publish(
  connection: MysqlConnection,
  replacements: readonly Replacement[],
  mark: PublishedMark,
): Promise<void> {
  const existing: Replacement[] = [];
  for (const one of replacements) if ((await describeTable(connection, one.target)) !== undefined) existing.push(one);
  const foreignKeys =
    existing.length === 0
      ? []
      : await foreignKeysOf(
          connection,
          existing.map(({ target }) => target),
        );
  let swaps = foreignKeys.length === 0;
  for (const one of existing) swaps &&= await isSwappable(connection, one);

  if (swaps) {
    const renames = replacements.flatMap((one) => [
      ...(existing.includes(one) ? [`${qualified(one.target)} TO ${qualified(retiredBy(one.staging))}`] : []),
      `${qualified(one.staging)} TO ${qualified(one.target)}`,
    ]);
    await mark.announce();
    await connection.query(`RENAME TABLE ${renames.join(', ')}`);
    return;
  }
  const missing = replacements.filter((one) => !existing.includes(one));
  for (const { target, staging } of missing) {
    await connection.query(`CREATE TABLE IF NOT EXISTS ${qualified(target)} LIKE ${qualified(staging)}`);
  }
  try {
    await refill(connection, replacements, foreignKeys, mark);
  } catch (error) {
    const refusal = asRefusal(error);
    if (refusal === undefined) throw error;
    // A rollback does not undo the making of a table.
    await connection.query('ROLLBACK');
    for (const { target } of missing) await connection.query(`DROP TABLE ${qualified(target)}`);
    throw refusal;
  }
}

function asRefusal(error: unknown): PublishRefusedError | undefined {
  if (error instanceof PublishRefusedError) return error;
  if (!(error instanceof ConnectorError) || !isRowError(error.cause)) return undefined;
  return new PublishRefusedError(error.problem, 'Mend the rows at their source, or the table.', error.cause);
}

/** Views and grants go by a table's name, and outlive a swap. Triggers do not, and are hidden from most users. */
async function isSwappable(connection: MysqlConnection, { target, staging }: Replacement): Promise<boolean> {
  const [schema, table] = [target.schema, target.table].map(literal);
  const mayTrigger = `privilege_type = 'TRIGGER' AND REPLACE(grantee, '''', '') = CURRENT_USER()`;
  const hasNoTriggers = await connection.value(
    `SELECT (EXISTS (SELECT 1 FROM information_schema.user_privileges WHERE ${mayTrigger})
        OR EXISTS (SELECT 1 FROM information_schema.schema_privileges WHERE ${mayTrigger} AND ${schema!} LIKE table_schema))
      AND NOT EXISTS (
        SELECT 1 FROM information_schema.triggers WHERE event_object_schema = ${schema!} AND event_object_table = ${table!})
      AND EXISTS (SELECT 1 FROM information_schema.tables WHERE ${isTable(target)} AND table_type = 'BASE TABLE')`,
  );
  const definitionOf = async (name: Replacement['target']): Promise<string | undefined> => {
    const [[, sql] = []] = await connection.query(`SHOW CREATE TABLE ${qualified(name)}`);
    return sql?.slice(sql.indexOf('\n')).replace(/ AUTO_INCREMENT=\d+/, '');
  };
  return hasNoTriggers === '1' && (await definitionOf(target)) === (await definitionOf(staging));
}

/** Foreign keys are checked at the end, so that no order of tables is needed and nothing cascades. */
async function refill(
  connection: MysqlConnection,
  replacements: readonly Replacement[],
  foreignKeys: readonly ForeignKey[],
  mark: PublishedMark,
): Promise<void> {
  const statements: string[] = [];
  for (const { target, staging, columns } of replacements) {
    const available = (await describeTable(connection, target))?.columns ?? [];
    const loaded = new Set(columns.map((name) => findByName(available, name)));
    const names = identifiers(
      available.filter((one) => loaded.has(one) && one.generated !== true).map(({ name }) => name),
    );
    statements.push(
      `DELETE FROM ${qualified(target)}`,
      `INSERT INTO ${qualified(target)} (${names}) SELECT ${names} FROM ${qualified(staging)}`,
    );
  }
  for (const sql of ['SET foreign_key_checks = 0', 'START TRANSACTION', ...statements]) await connection.query(sql);
  for (const key of foreignKeys) await requireParents(syntax, connection, key);
  for (const sql of [...mark.statements, 'COMMIT']) await connection.query(sql);
}
