import { type DataType, parseValue } from '@weir/core';
import type { MysqlFlavor, TestMysql } from '@weir/testing';
import type { SinkHarness, SinkTarget, TableSourceHarness } from '@weir/testing/conformance';
import { mysqlSink } from '../../src/mysql/sink.js';
import { mysqlSource } from '../../src/mysql/source.js';

function textOf(column: string, { kind }: DataType): string {
  if (kind === 'bytes') return `CONCAT('\\\\x', HEX(${column}))`;
  if (kind === 'timestamp_tz') return `CONCAT(${column}, 'Z')`;
  return kind === 'float' ? `${column} * 1e0` : column;
}

export function mysqlHarness(flavor: MysqlFlavor, server: () => TestMysql): SinkHarness {
  let tables = 0;
  async function target(columns?: string): Promise<SinkTarget> {
    const mysql = server();
    const table = `target_${tables++}`;
    const secret = 'not-the-password';
    if (columns !== undefined) await mysql.query(`CREATE TABLE ${table} (${columns})`);
    return {
      options: { url: mysql.url, table },
      wrongCredentials: { option: 'url', value: mysql.url.replace(mysql.password, secret), secret },
      async rows(schema) {
        const texts = schema.columns.map(({ name, type }) => `${textOf(`\`${name}\``, type)} AS \`${name}\``);
        const rows = await mysql.query(`SELECT ${texts.join(', ')} FROM ${table}`);
        return rows.map((row) =>
          schema.columns.map(({ name, type }) => (row[name] === null ? null : parseValue(type, row[name]!))),
        );
      },
      async interrupt() {
        await mysql.stop();
        return () => mysql.start();
      },
      [Symbol.asyncDispose]: () => Promise.resolve(),
    };
  }
  return {
    definition: mysqlSink,
    replacing: { mode: 'replace' },
    lacks: (number) => !Number.isFinite(number) || (flavor === 'mariadb' && Object.is(number, -0)),
    unfit: { text: '上', target: () => target('line text CHARACTER SET latin1') },
    target: () => target(),
  };
}

export function mysqlTableHarness(server: () => TestMysql): TableSourceHarness {
  let tables = 0;
  return {
    definition: mysqlSource,
    async table(rows) {
      const table = `source_${tables++}`;
      await server().query(`CREATE TABLE ${table} (id bigint PRIMARY KEY, text longtext)`);
      if (rows.length > 0) await server().query(`INSERT INTO ${table} VALUES ?`, [rows]);
      return { options: { url: server().url, table }, [Symbol.asyncDispose]: () => Promise.resolve() };
    },
  };
}
