import { createHash } from 'node:crypto';
import { type Logger, messageOf, WeirError } from '@weir/core';
import { Redis } from 'ioredis';

/** A client that reconnects by itself, but fails its commands while it is cut off and never sends one twice. */
export function connectRedis(url: string, log: Logger): Redis {
  const redis = new Redis(url, {
    protocol: 2,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
    commandTimeout: 30_000,
    retryStrategy: (attempt) => Math.min(100 * attempt, 1000),
  });
  let reachable = true;
  redis.on('error', (error) => {
    if (reachable) log.warn(`Redis cannot be reached: ${messageOf(error)}`);
    reachable = false;
  });
  return redis.on('ready', () => (reachable = true));
}

/** Replaces the client's own words for a lost connection. */
export function explainRedisError(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  if (error.name !== 'MaxRetriesPerRequestError' && error.message !== 'Connection is closed.') return error;
  const fix = 'Check that it runs, and WEIR_REDIS_URL.';
  return new WeirError({
    code: 'queue_unreachable',
    problem: 'Redis cannot be reached.',
    fix,
    retryable: true,
    cause: error,
  });
}

export class Script {
  readonly #sha: string;

  constructor(private readonly lua: string) {
    this.#sha = createHash('sha1').update(lua).digest('hex');
  }

  async run(redis: Redis, keys: readonly string[], args: readonly (string | number | Buffer)[]): Promise<unknown> {
    const rest = [keys.length, ...keys, ...args];
    try {
      return await redis.call('EVALSHA', [this.#sha, ...rest]).catch((error: unknown) => {
        if (!messageOf(error).startsWith('NOSCRIPT')) throw error;
        return redis.call('EVAL', [this.lua, ...rest]);
      });
    } catch (error) {
      throw explainRedisError(error);
    }
  }
}

const DURABLE_SETTINGS = { appendonly: 'yes', appendfsync: 'always', 'maxmemory-policy': 'noeviction' };

/** A sentence for each setting with which this Redis can lose what it has acknowledged. */
export async function durabilityWarnings(redis: Redis): Promise<string[]> {
  const warnings: string[] = [];
  for (const [setting, needed] of Object.entries(DURABLE_SETTINGS)) {
    const reply = await redis.config('GET', setting).catch((error: unknown) => {
      if (error instanceof Error && error.name === 'ReplyError') return [];
      throw error;
    });
    const [, actual] = reply as string[];
    if (actual === needed) continue;
    const finding = actual === undefined ? `does not say what its ${setting} is` : `has ${setting} ${actual}`;
    warnings.push(`Redis ${finding}. Unless that is ${needed}, it can lose records that were acknowledged.`);
  }
  return warnings;
}
