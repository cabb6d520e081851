import type { TestPostgres } from '@weir/testing';
import { parseJsonRows, type SinkHarness } from '@weir/testing/conformance';
import { postgresSink } from '../../src/postgres/sink.js';

export function postgresHarness(server: () => TestPostgres): SinkHarness {
  let tables = 0;
  return {
    definition: postgresSink,
    unfit: { text: 'a\0b' },
    target() {
      const postgres = server();
      const table = `target_${tables++}`;
      const secret = 'not-the-password';
      return Promise.resolve({
        options: { url: postgres.url, table },
        wrongCredentials: { option: 'url', value: postgres.url.replace(postgres.password, secret), secret },
        async rows(schema) {
          const rows = await postgres.query(`SELECT row_to_json(t) AS json FROM ${table} t`);
          return parseJsonRows(schema, rows.map(({ json }) => json).join('\n'));
        },
        async interrupt() {
          await postgres.stop();
          return () => postgres.start();
        },
        [Symbol.asyncDispose]: () => Promise.resolve(),
      });
    },
  };
}
