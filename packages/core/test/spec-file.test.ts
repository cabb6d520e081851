import {
  byteSize,
  checkReferences,
  defineDatasource,
  defineSink,
  duration,
  type Registry,
  secret,
  type Variables,
} from '@weir/core';
import { describeFileProblem, SpecFile, SpecFileError } from '@weir/core/spec-file';
import { formats } from '@weir/formats';
import { transforms } from '@weir/transforms';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';

const unused = () => Promise.reject(new Error('Checking a file connects to nothing.'));
const database = defineDatasource({
  name: 'database',
  summary: '',
  options: z.strictObject({ password: secret() }),
  test: unused,
});
const table = defineSink({
  ...{ name: 'table', summary: '', guarantee: 'exactly-once', datasource: database, open: unused },
  options: database.options.extend({ table: z.string(), port: z.int().optional(), create: z.boolean().optional() }),
});
const registry: Registry = { sources: [], sinks: [table], datasources: [database], formats, transforms };

const HEAD = 'kind: stream\ngroup: shop\nname: orders\n';
const withSink = (options: string) => `${HEAD}sinks:\n  - { type: table, datasource: db, ${options} }\n`;
const read = (text: string, variables: Variables = {}) => new SpecFile('f.yaml', text, variables).resources(registry);
const sinkOf = (options: string, variables?: Variables) =>
  (read(withSink(options), variables)[0] as { sinks: object[] }).sinks[0];

function mistakesIn(text: string, variables?: Variables) {
  try {
    read(text, variables);
    return [];
  } catch (error) {
    if (!(error instanceof SpecFileError)) throw error;
    return error.problems.map((problem) => describeFileProblem(problem).replace(/^f\.yaml:(\d+):\d+/, '$1'));
  }
}

describe('mistakes', () => {
  test('are all reported, each once, with its line and the nearest valid name', () => {
    const text = [
      'kind: grup',
      '---',
      'kind: stream',
      'group: shop',
      'nmae: orders',
      'format: cvs',
      'retention: 5',
      'schema:',
      '  columns:',
      '    - { name: id, type: bigin }',
      '    - { name: qty, type: int, nulable: true }',
      'sinks:',
      '  - type: tabel',
      '  - type: table',
      '    datasource: db',
      '    tabl: orders',
      '    port: high',
      '  - name: third',
      '    tpye: table',
    ];
    expect(mistakesIn(text.join('\n'))).toEqual([
      '1: kind: "grup" is not known. Did you mean "group"?',
      '5: nmae: There is no key "nmae" here. Did you mean "name"?',
      '6: format.type: There is no type "cvs" here. Did you mean "csv"?',
      '7: retention: It must be a time with a unit, such as 500ms, 30s, 5m, 12h or 7d.',
      '10: schema.columns[0].type: There is no type "bigin". Did you mean "bigint"?',
      '11: schema.columns[1].nulable: There is no key "nulable" here. Did you mean "nullable"?',
      '13: sinks[0].type: There is no type "tabel" here. Did you mean "table"?',
      '16: sinks[1].tabl: There is no key "tabl" here. Did you mean "table"?',
      '17: sinks[1].port: It must be a number.',
      '19: sinks[2].tpye: The key "type" is required. Did you mean it by "tpye"?',
    ]);
  });

  test.for([
    ['format: { typ: csv }', 'format.typ: The key "type" is required. Did you mean it by "typ"?'],
    ['format: json', 'format: The format json needs a schema.'],
    ['transforms: [{ type: where, column: lien, in: [a] }]', 'transforms[0].column: There is no column "lien".'],
    ['transforms: [{ type: select, columns: [{ name: a, az: b }] }]', 'There is no key "az" here. Did you mean "as"?'],
    ['max_queue_size: 999999999GiB', 'max_queue_size: It is too large.'],
    ['description:', 'description: It has no value.'],
    ['```', 'This is a Markdown code fence.'],
    ['\t- { type: table }', 'This line is indented with a tab.'],
    ['description:\u00a0text', 'This line has a no-break space.'],
    ['name: again', 'Not valid YAML: Map keys must be unique.'],
  ])('include %s', ([line, message]) => {
    const found = mistakesIn(`${withSink('table: t')}${line}`);
    expect(found).toEqual([expect.stringContaining(message!)]);
    expect(found[0]).toMatch(/^6: /);
  });

  test('in one step are not hidden by the same key being misspelt in another', () => {
    const columns = 'schema:\n  columns:\n    - { nmae: a, type: int }\n    - { type: int }';
    expect(mistakesIn(withSink('table: t') + columns).map((text) => parseInt(text, 10))).toEqual([8, 9]);
  });

  test('include an empty file, a resource declared twice, and aliases without end', () => {
    expect(mistakesIn('# nothing\n---\n')).toEqual([expect.stringContaining('1: The file is empty.')]);
    expect(mistakesIn('{ kind: group, name: a }\n---\n{ kind: group, name: a }')).toEqual([
      expect.stringMatching(/^3: .*twice/),
    ]);
    expect(mistakesIn('&a { kind: group, name: *a }')).toHaveLength(1);
    const bomb = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
    expect(mistakesIn(['a0: &a0 [x]', ...bomb].join('\n'))).toEqual([expect.stringContaining('alias')]);
  });

  test('include a group or datasource that exists nowhere', () => {
    const file = new SpecFile('f.yaml', withSink('table: t'), {});
    const problems = checkReferences(file.resources(registry), { groups: ['shops'], datasources: [] }, registry);
    expect(file.locate(problems)).toMatchObject([
      { line: 2, message: 'group: There is no group "shop". Did you mean "shops"?' },
      { line: 5, message: expect.stringContaining('There is no datasource "db".') },
    ]);
  });

  test.for([
    ...[
      '*hunter2',
      '!hunter2',
      '|hunter2',
      '>hunter2',
      '@hunter2',
      '"\\Uhunter22"',
      '"hunter2',
      '"a" hunter2',
      '] hunter2',
    ],
    ...['[hunter2]', '{ hunter2 }', '{{ hunter2 }}', 'hunter2: x', '!hunter2 [a]', 'a\npasword: hunter2'],
  ])('never repeat a password that is written as %j', (password) => {
    const found = mistakesIn(`kind: datasource\nname: db\ntype: database\npassword: ${password}\n`);
    expect(found).not.toEqual([]);
    expect(found.join()).not.toContain('hunter');
  });

  test.for(['password:hunter2', 'password=hunter2', 'password hunter2'])(
    'never repeat the password in { %s }',
    (entry) => {
      const found = mistakesIn(`{ kind: datasource, name: db, type: database, ${entry} }`).join();
      expect(found).toContain('Write "password: ", with a colon and a space.');
      expect(found).not.toContain('hunter');
    },
  );
});

describe('variables', () => {
  test.for([
    ['${TABLE}', 'orders'],
    ['${TABLE:other}_${EMPTY:other}${TABLE}', 'orders_orders'],
    ['${UNSET:a, [b]: #c}', 'a, [b]: #c'],
    ['${UNSET:}', ''],
    ['"${UNSET:\\t}"', '\t'],
    ["'${TABLE}'", 'orders'],
    ['$${TABLE}', '${TABLE}'],
    ['${constructor:none}', 'none'],
  ])('%s gives %j, in a flow map and in a block', ([written, table]) => {
    const variables = { TABLE: 'orders', EMPTY: '' };
    expect(sinkOf(`table: ${written}`, variables)).toMatchObject({ table });
    expect(read(`kind: group\nname: a\ndescription: ${written} # \${NOT_READ}`, variables)).toMatchObject([
      { description: table },
    ]);
  });

  test('never change the structure of the file, and are not filled in twice', () => {
    const piece = fc.constantFrom(
      ...'{}[],:#&*!"\'\n '.split(''),
      '---',
      'port: 1',
      'null',
      '12',
      '${TABLE}',
      '$&',
      '\ufdd0',
    );
    const property = fc.property(fc.string({ unit: piece }), (table) => {
      expect(sinkOf('table: ${TABLE}', { TABLE: table })).toEqual({ type: 'table', datasource: 'db', table });
    });
    fc.assert(property, { seed: 8, numRuns: 100 });
  });

  test('are numbers or booleans only where those are needed, also behind an alias or a merge', () => {
    const variables = { N: '5432', B: 'true' };
    expect(sinkOf('table: ${N}, port: ${N}, create: ${B}', variables)).toMatchObject({
      table: '5432',
      port: 5432,
      create: true,
    });
    const sinks =
      'sinks:\n  - &a { type: table, datasource: db, table: t, port: ${N} }\n  - { <<: *a, name: b }\n  - *a';
    expect(read(HEAD + sinks, variables)).toMatchObject([{ sinks: [{ port: 5432 }, { port: 5432 }, { port: 5432 }] }]);
  });

  test('that are not set are each named once, at their line and column', () => {
    expect(() => read(withSink('table: ${A}, port: ${B}'))).toThrow(
      /^f.yaml:5:43: The variable A is not set\..*\nf.yaml:5:55: The variable B is not set\.[^\n]*$/,
    );
  });
});

describe('values', () => {
  test.for(['007', '1.10', '1e3', '0x1F', 'True', '9007199254740993', '0.10000000000000000001'])(
    '%s keeps its spelling where text is allowed',
    (text) => {
      const schema = `schema: { columns: [{ name: a, type: string, default: ${text} }] }`;
      const where = `transforms: [{ type: where, column: a, in: [${text}] }]`;
      expect(read(`${withSink('table: t')}${schema}\n${where}`)).toMatchObject([
        { schema: { columns: [{ default: text }] }, transforms: [{ in: [text] }] },
      ]);
    },
  );

  test('any spelling of a number or boolean is one where that is needed', () => {
    expect(sinkOf('table: t, port: 0x10, create: True')).toMatchObject({ port: 16, create: true });
  });

  test('times and sizes take units', () => {
    expect(['500ms', '1.5 s', '7d'].map((text) => duration().parse(text))).toEqual([500, 1500, 604_800_000]);
    expect(['1kB', '64KiB', '2GiB'].map((text) => byteSize().parse(text))).toEqual([1000, 65_536, 2 ** 31]);
  });
});
