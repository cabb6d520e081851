import { spawn } from 'node:child_process';
import { mkdir, readdir, readFile, realpath, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf, silentLogger } from '@weir/core';
import {
  type Binary,
  findMysql,
  isRoot,
  MYSQL_FLAVORS,
  type MysqlFlavor,
  type PrivateServer,
  runProgram,
  type ServerOptions,
  untilItWorks,
} from '@weir/servers';
import mysql from 'mysql2/promise';
import { startServer, type TestDatabase, type TestSqlServer, withDatabases } from './servers.js';

export type { MysqlFlavor };

export type TestMysql = TestSqlServer;

/**
 * The servers that tests run on. No one package source has both, so a machine may get only one, and is then told so.
 * WEIR_TEST_MYSQL names those that must be there.
 */
export async function mysqlFlavors(): Promise<MysqlFlavor[]> {
  const required = process.env.WEIR_TEST_MYSQL?.split(',');
  if (required !== undefined) return MYSQL_FLAVORS.filter((flavor) => required.includes(flavor));
  const [found, failures]: [MysqlFlavor[], string[]] = [[], []];
  for (const flavor of MYSQL_FLAVORS) {
    await findMysql(flavor, silentLogger).then(
      () => found.push(flavor),
      (error: unknown) => failures.push(messageOf(error)),
    );
  }
  if (found.length === 0) throw new Error(failures.join(' '));
  for (const failure of failures) console.warn(`These tests run on ${found.join()} only. ${failure}`);
  return found;
}

/** `settings` are `name=value`. */
export async function startMysql(flavor: MysqlFlavor, settings: readonly string[] = []): Promise<TestMysql> {
  const server = await startServer((options) => privateMysql(flavor, options, settings));
  return withDatabases(server, mysqlAt);
}

function mysqlAt(url: string): TestDatabase {
  return {
    url,
    async query(sql, values) {
      const connection = await mysql.createConnection({
        uri: url,
        multipleStatements: true,
        allowPublicKeyRetrieval: true,
        typeCast: (field) => field.string('utf8'),
      });
      try {
        const [results] = await connection
          .on('error', () => undefined)
          .query(`SET time_zone = '+00:00'; ${sql}`, values);
        const last = (results as unknown[]).at(-1);
        return Array.isArray(last) ? (last as Record<string, string | null>[]) : [];
      } finally {
        await connection.end().catch(() => undefined);
      }
    },
  };
}

async function privateMysql(
  flavor: MysqlFlavor,
  { folder, port, password, log }: ServerOptions,
  settings: readonly string[],
): Promise<PrivateServer> {
  const binary = await findMysql(flavor, log);
  const base = dirname(dirname(await realpath(binary.path)));
  const common = ['--no-defaults', `--basedir=${base}`, `--datadir=${folder}/data`, ...(isRoot ? ['--user=root'] : [])];
  await mkdir(join(folder, 'data'), { recursive: true });
  if (flavor === 'mariadb') await bootstrapMaria(binary, base, common, folder);
  else await runProgram(binary.path, [...common, '--initialize-insecure'], { env: binary.env });

  const setup = [
    'CREATE DATABASE IF NOT EXISTS weir;',
    `CREATE USER IF NOT EXISTS weir@'%' IDENTIFIED BY '${password}';`,
    "GRANT ALL ON *.* TO weir@'%' WITH GRANT OPTION;",
    "DROP USER IF EXISTS root@localhost, root@'127.0.0.1', root@'::1';",
  ];
  await writeFile(join(folder, 'setup.sql'), setup.join('\n'), { mode: 0o600 });
  const all = [
    ...[`port=${port}`, 'bind-address=127.0.0.1', 'socket=socket', `init-file=${folder}/setup.sql`],
    ...['skip-name-resolve', 'skip-log-bin', 'performance-schema=OFF', 'loose-mysqlx=OFF', 'secure-file-priv='],
    // No test cuts the power, and these make each new table several times cheaper.
    ...['innodb-flush-log-at-trx-commit=2', 'innodb-doublewrite=0', 'innodb-file-per-table=OFF', 'loose-sync-frm=OFF'],
    ...['character-set-server=utf8mb4', 'local-infile=ON', 'max-connections=300', ...settings],
  ];
  const url = `mysql://weir:${password}@127.0.0.1:${port}/weir`;
  const args = [...common, ...all.map((setting) => `--${setting}`)];
  return {
    name: flavor,
    url,
    binary,
    stopSignal: 'SIGTERM',
    spawn: () => spawn(binary.path, args, { env: binary.env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] }),
    ready: (_child, signal) =>
      untilItWorks(
        () => mysqlAt(url).query('SELECT 1'),
        () => false,
        signal,
      ),
  };
}

/** Its own script for this needs programs from other packages. */
async function bootstrapMaria(binary: Binary, base: string, common: readonly string[], folder: string): Promise<void> {
  const parts = ['CREATE DATABASE mysql;', 'USE mysql;', 'SET @auth_root_socket = NULL;'];
  for (const share of ['share/mysql', 'share/mariadb'].map((path) => join(base, path))) {
    const names = (await readdir(share).catch(() => [])).filter((name) => /_system_tables(?:_data)?\.sql$/.test(name));
    for (const name of names.sort()) parts.push(await readFile(join(share, name), 'utf8'));
  }
  const script = join(folder, 'bootstrap.sql');
  await writeFile(script, parts.join('\n'));
  await runProgram('/bin/sh', ['-c', 'exec "$@" < "$0"', script, binary.path, ...common, '--bootstrap'], {
    env: binary.env,
  });
}
