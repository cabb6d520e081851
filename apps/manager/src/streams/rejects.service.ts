import { isUtf8 } from 'node:buffer';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { type Page, pageOf, type PageQuery, searchPattern } from '../http/api.js';
import { findStream } from './stream.entity.js';
import type { RejectReply } from './streams.dto.js';

type RejectRow = Pick<RejectReply, 'origin' | 'code' | 'reason'> & {
  /** The key, if the sink has been removed. */
  sink_name: string;
  file: string | null;
  position: string;
  log_time: Date;
  record: Buffer;
};

/** Records can be large, so a page ends early once it holds this much. */
const PAGE_BYTES = 16 * 1024 * 1024;
const MATCHING = 'FROM rejects WHERE stream_id = $1 AND reason ILIKE $2';

@Injectable()
export class RejectsService {
  constructor(private readonly database: DataSource) {}

  /** Newest first. The search looks at reasons. */
  async list(group: string, name: string, query: PageQuery): Promise<Page<RejectReply>> {
    const filter = [(await findStream(this.database.manager, group, name)).id, searchPattern(query)];
    const [{ total }] = await this.database.query<[{ total: string }]>(`SELECT count(*) AS total ${MATCHING}`, filter);
    const rows = await this.database.query<RejectRow[]>(
      `SELECT *, coalesce((SELECT sink FROM tasks WHERE stream_id = $1 AND key = measured.sink), sink) AS sink_name FROM (
         SELECT *, sum(length(record)) OVER (ORDER BY id DESC) - length(record) AS bytes_before
         FROM (SELECT * ${MATCHING} ORDER BY id DESC LIMIT $3 OFFSET $4) AS page
       ) AS measured WHERE bytes_before < ${PAGE_BYTES} ORDER BY id DESC`,
      [...filter, query.limit, query.offset],
    );
    return pageOf(query, rows.map(toReply), Number(total));
  }
}

function toReply({
  sink_name: sink,
  origin,
  file,
  position,
  log_time: logTime,
  code,
  reason,
  record,
}: RejectRow): RejectReply {
  return {
    sink,
    origin,
    file: file ?? undefined,
    position: Number(position),
    log_time: logTime.toISOString(),
    code,
    reason,
    record: record.toString(),
    record_base64: isUtf8(record) ? undefined : record.toString('base64'),
  };
}
