import { asSentence, describeProblem, messageOf, Problems } from '@weir/core';
import { type Exchange, forbidden, type KeyRing } from '@weir/node';
import { auditQuerySchema, auditReportSchema, Hop, type HopId, HttpError, type KeyRole } from '@weir/protocol';
import type { TallyMailbox } from '@weir/queue';
import type { z } from 'zod';
import type { Reconciler } from './reconciler.js';

const MAX_BODY_BYTES = 16 * 1024 * 1024;

/** A key may report only the hops that its holder can be. */
const LAST_HOP: Record<KeyRole, HopId> = {
  producer: Hop.sdkSent,
  agent: Hop.agentSent,
  service: Hop.sortSent,
  admin: Hop.sortSent,
};

export interface AuditServices {
  readonly keys: KeyRing;
  readonly mailbox: TallyMailbox;
  readonly reconciler: Reconciler;
}

export async function handleAuditRequest(
  { keys, mailbox, reconciler }: AuditServices,
  exchange: Exchange,
): Promise<unknown> {
  const role = keys.verifyHeader(exchange.request.headers.authorization);
  if (exchange.path === '/v1/reports') {
    const { tallies } = await parseBody(exchange, auditReportSchema);
    if (tallies.some(({ hop }) => hop > LAST_HOP[role])) throw forbidden(role);
    await mailbox.post(tallies).catch(unavailable);
    return { accepted: tallies.length };
  }
  if (exchange.path === '/v1/query') {
    if (role !== 'service' && role !== 'admin') throw forbidden(role);
    return reconciler.audit(await parseBody(exchange, auditQuerySchema)).catch(unavailable);
  }
  throw new HttpError(404, 'unknown_route', 'The routes are /v1/reports and /v1/query.');
}

function unavailable(cause: unknown): never {
  throw new HttpError(
    503,
    'audit_unavailable',
    `The audit service cannot use Postgres or Redis: ${asSentence(messageOf(cause))}`,
  );
}

async function parseBody<Schema extends z.ZodType>({ body }: Exchange, schema: Schema): Promise<z.output<Schema>> {
  const text = (await body(MAX_BODY_BYTES)).toString();
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new HttpError(400, 'bad_json', 'The body is not JSON.');
  }
  const problems = new Problems();
  const parsed = problems.parse(schema, json);
  if (parsed !== undefined) return parsed;
  const shown = problems.all.slice(0, 20);
  throw new HttpError(400, 'invalid', shown.map(describeProblem).join('\n'), shown);
}
