import type { Logger, Registry } from '@weir/core';

/** What the manager's modules are given from outside. The class is also their injection token. */
export abstract class Settings {
  abstract readonly databaseUrl: string;
  abstract readonly redisUrl: string;
  /** 32 bytes. */
  abstract readonly encryptionKey: Buffer;
  abstract readonly registry: Registry;
  abstract readonly log: Logger;
}
