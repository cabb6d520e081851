import {
  type Batch,
  type Decoder,
  placeError,
  RecordBatch,
  type RowBatch,
  type TableSchema,
  type Transform,
} from '@weir/core';
import type { RejectRecord, Stage } from './pipeline.js';

/** Bounds the memory of a decoded batch, however short its records and however wide its schema. */
const MOST_CELLS = 500_000;

function rejectAll(batch: RecordBatch | RowBatch, reject: RejectRecord, rejection: Parameters<RejectRecord>[2]): void {
  batch.positions.forEach((position, i) => {
    reject(position, batch.record(i), rejection);
  });
}

/** For a hop that passes records on unparsed. */
export const passThrough: Stage<RecordBatch, RecordBatch> = {
  maxRecords: Infinity,
  process: (batch) => batch,
  rejectAll,
};

export interface RowSteps {
  readonly inputSchema: TableSchema;
  readonly decoder: Decoder;
  readonly transforms: readonly Transform[];
}

/** Decodes raw records, if that is what the source gives, and transforms the rows. */
export function rowStage(
  { inputSchema, decoder, transforms }: RowSteps,
  sink: { appliesChanges?: boolean | undefined },
): Stage<Batch, RowBatch> {
  const steps = transforms.map((transform, i) => placed(transform, `transform ${i + 1}`));
  if (sink.appliesChanges !== true) steps.push(insertsOnly);
  return {
    maxRecords: Math.ceil(MOST_CELLS / inputSchema.columns.length),
    rejectAll,
    process(batch, reject) {
      let rows =
        batch instanceof RecordBatch
          ? decoder(batch, (record, rejection) => {
              reject(batch.positions[record]!, batch.record(record), rejection);
            })
          : (batch as RowBatch);
      for (const step of steps) {
        const rejected = new Set<number>();
        const result = step.apply(rows, (from, row, rejection) => {
          rejected.add(from.positions[row]!);
          reject(from.positions[row]!, from.record(row), rejection);
        });
        rows = rejected.size === 0 ? result : result.filter((row) => !rejected.has(result.positions[row]!));
      }
      return rows;
    },
  };
}

type Step = Pick<Transform, 'apply'>;

function placed(transform: Transform, place: string): Step {
  return {
    apply(batch, reject) {
      try {
        return transform.apply(batch, reject);
      } catch (error) {
        throw placeError(error, place);
      }
    },
  };
}

const insertsOnly: Step = {
  apply(batch, reject) {
    batch.kinds?.forEach((_, row) => {
      const kind = batch.kind(row);
      if (kind !== 'insert')
        reject(batch, row, { code: 'row_kind', reason: `The row's kind is ${kind}, and the sink only appends.` });
    });
    return batch;
  },
};
