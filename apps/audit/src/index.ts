import { pause } from '@weir/core';
import {
  closeServer,
  hostAndPort,
  jsonServer,
  KeyRing,
  listen,
  type ListenOptions,
  Member,
  type MemberOptions,
  openPool,
  OutageLog,
  type RunningRole,
} from '@weir/node';
import { auditStateSchema, HttpError } from '@weir/protocol';
import { connectRedis, RedisQueue, TallyMailbox } from '@weir/queue';
import { Reconciler } from './reconciler.js';
import { handleAuditRequest } from './routes.js';
import { TallyStore } from './tally-store.js';

export interface AuditOptions extends MemberOptions, ListenOptions {
  readonly redisUrl: string;
  readonly databaseUrl: string;
  readonly port: number;
}

const COLLECT_EVERY_MS = 2000;

export async function startAudit(options: AuditOptions): Promise<RunningRole> {
  const { log } = options;
  const member = await Member.open('audit', options);
  const redis = connectRedis(options.redisUrl, log);
  const pool = await openPool(options.databaseUrl, log);
  const mailbox = new TallyMailbox(redis);
  const reconciler = new Reconciler(new TallyStore(pool), mailbox, new RedisQueue(redis));
  const keys = new KeyRing();

  let configured = false;
  const http = jsonServer(log, (exchange) =>
    configured
      ? handleAuditRequest({ keys, mailbox, reconciler }, exchange)
      : Promise.reject(new HttpError(503, 'starting', 'The audit service is starting.')),
  );
  await member.join({
    stateSchema: auditStateSchema,
    addresses: { http: `http://${hostAndPort(options.advertiseHost, await listen(http, options.host, options.port))}` },
    apply(state) {
      keys.replace(state.keys);
      configured = true;
    },
  });

  const stopped = new AbortController();
  const collecting = (async () => {
    const outage = new OutageLog(log, 'Storing audit counts');
    const flagged = new Set<string>();
    while (!stopped.signal.aborted) {
      await outage.attempt(async () => {
        for (const stream of await mailbox.takeFlagged()) flagged.add(stream);
        for (const stream of flagged) {
          await reconciler.collect(stream);
          flagged.delete(stream);
        }
      });
      await pause(COLLECT_EVERY_MS, stopped.signal);
    }
  })();

  return {
    stop: () =>
      member.leave(async () => {
        stopped.abort();
        await Promise.all([closeServer(http), collecting]);
        redis.disconnect();
        await pool.end();
      }),
  };
}
