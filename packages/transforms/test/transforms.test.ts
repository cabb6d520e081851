import { compileSchema, configure, Problems, RowBatch, typedSpec } from '@weir/core';
import { transforms } from '@weir/transforms';
import { describe, expect, test } from 'vitest';

const schema = compileSchema(
  {
    columns: [
      { name: 'id', type: 'bigint' },
      { name: 'amount', type: 'decimal(4,2)' },
      { name: 'status', type: 'string' },
    ],
    primary_key: ['id'],
    keys: [{ columns: ['status'] }, { columns: ['status', 'amount'] }],
  },
  new Problems(),
)!;
const ROWS = [
  [9007199254740992n, '1.50', 'paid'],
  [9007199254740993n, '2.00', ''],
  [3n, null, null],
];

function apply(step: object) {
  const { definition, options } = configure(transforms, typedSpec, step);
  const transform = definition.compile(options, schema);
  const batch = transform.apply(RowBatch.of(schema, ROWS, { origin: 'origin' }), () => expect.unreachable());
  return {
    schema: transform.schema,
    positions: [...batch.positions],
    rows: Array.from(batch.positions, (_, row) => batch.row(row)),
  };
}

describe('where', () => {
  test.for<[object, number[]]>([
    [{ column: 'id', in: ['9007199254740993', '+03'] }, [1, 2]],
    [{ column: 'amount', in: [1.5, 2] }, [0, 1]],
    [{ column: 'status', in: [''] }, [1]],
    [{ column: 'status', in: [null] }, [2]],
    [{ column: 'status', not_in: ['paid'] }, [1, 2]],
    [{ column: 'status', in: ['PAID', 'null'] }, []],
  ])('%j keeps the rows %j', ([options, positions]) => {
    expect(apply({ type: 'where', ...options })).toMatchObject({ positions, rows: positions.map((row) => ROWS[row]) });
  });

  test.for<[object, string]>([
    [{ column: 'state', in: ['a'] }, 'Option "column": There is no column "state". Did you mean "status"?'],
    [{ column: 'id', not_in: ['one'] }, 'Option "not_in": "one" is not a whole number.'],
    [{ column: 'id', in: [2 ** 53] }, 'may have been rounded'],
    [{ column: 'id' }, 'Give either "in" or "not_in".'],
    [{ column: 'id', in: [1], not_in: [2] }, 'Give either "in" or "not_in".'],
  ])('%j is refused', ([options, why]) => {
    expect(() => apply({ type: 'where', ...options })).toThrow(why);
  });
});

describe('select', () => {
  test('reorders and renames columns, and keeps the keys whose columns all remain', () => {
    const result = apply({
      type: 'select',
      columns: [
        { name: 'status', as: 'state' },
        { name: 'id', as: 'key' },
      ],
    });
    expect(result.rows).toEqual(ROWS.map(([id, , status]) => [status, id]));
    expect(result.schema).toMatchObject({
      columns: [{ name: 'state' }, { name: 'key', type: { kind: 'bigint' }, nullable: false }],
      primaryKey: ['key'],
      keys: [{ columns: [{ name: 'state' }] }],
    });
    expect(apply({ type: 'select', columns: ['amount'] }).schema).toMatchObject({ primaryKey: undefined, keys: [] });
  });

  test('refuses an unknown column, and two of one name', () => {
    expect(() => apply({ type: 'select', columns: ['amont'] })).toThrow('Did you mean "amount"?');
    expect(() => apply({ type: 'select', columns: ['id', { name: 'status', as: 'id' }] })).toThrow(
      'Two columns would be named "id"',
    );
  });
});
