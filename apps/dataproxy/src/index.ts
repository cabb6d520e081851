import {
  closeServer,
  hostAndPort,
  jsonServer,
  KeyRing,
  listen,
  type ListenOptions,
  Member,
  type MemberOptions,
  type RunningRole,
} from '@weir/node';
import { dataproxyStateSchema, HttpError, MAX_BATCH_BYTES } from '@weir/protocol';
import { connectRedis, durabilityWarnings, RedisQueue } from '@weir/queue';
import { ByteBudget } from './byte-budget.js';
import { handlePush, MAX_BODY_BYTES } from './http-ingest.js';
import { Router } from './router.js';
import { tcpIngest } from './tcp-ingest.js';

export interface DataproxyOptions extends MemberOptions, ListenOptions {
  readonly redisUrl: string;
  readonly httpPort: number;
  readonly tcpPort: number;
}

export async function startDataproxy(options: DataproxyOptions): Promise<RunningRole> {
  const { host, advertiseHost, log } = options;
  const member = await Member.open('dataproxy', options);
  const redis = connectRedis(options.redisUrl, log);
  redis.on('ready', () => {
    void durabilityWarnings(redis).then(
      (warnings) => {
        for (const warning of warnings) log.warn(warning);
        member.report('redis', undefined, warnings);
      },
      () => undefined, // It is asked again when it is back.
    );
  });

  const services = {
    keys: new KeyRing(),
    router: new Router(new RedisQueue(redis), options.name, (stream, problems) => {
      member.report(stream, stream, problems);
    }),
    budget: new ByteBudget(3 * MAX_BODY_BYTES, 1.5 * MAX_BODY_BYTES),
  };
  // Until it has its config, a dataproxy must not tell a sender that its key or its stream is unknown.
  let configured = false;
  const http = jsonServer(log, (exchange) =>
    configured
      ? handlePush(services, exchange)
      : Promise.reject(new HttpError(503, 'starting', 'The dataproxy is starting.')),
  );
  // Agents have room of their own, which no slow upload can take.
  const tcp = tcpIngest({ ...services, budget: new ByteBudget(2 * MAX_BATCH_BYTES, MAX_BATCH_BYTES) }, log);
  tcp.server.on('connection', (socket) => configured || socket.destroy());

  await member.join({
    stateSchema: dataproxyStateSchema,
    addresses: {
      http: `http://${hostAndPort(advertiseHost, await listen(http, host, options.httpPort))}`,
      tcp: hostAndPort(advertiseHost, await listen(tcp.server, host, options.tcpPort)),
    },
    apply({ keys, streams }) {
      services.keys.replace(keys);
      services.router.replace(streams);
      configured = true;
    },
  });
  return {
    stop: () =>
      member.leave(async () => {
        await Promise.all([closeServer(http), tcp.close()]);
        redis.disconnect();
      }),
  };
}
