import { hideCredentials, type Logger, messageOf } from '@weir/core';
import { pino } from 'pino';

/** Logs JSON lines to standard error. WEIR_LOG_LEVEL sets the level. */
export function createLogger(role: string): Logger {
  const log = pino(
    {
      level: process.env.WEIR_LOG_LEVEL ?? 'info',
      base: { role },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    pino.destination({ dest: 2, sync: true }),
  );
  const at = (level: keyof Logger) => (message: string) => {
    log[level](hideCredentials(message));
  };
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}

/** Logs the first of a run of failures, and its end, rather than every retry. */
export class OutageLog {
  #failing = false;

  constructor(
    private readonly log: Logger,
    private readonly what: string,
  ) {}

  failed(error: unknown): void {
    if (!this.#failing) this.log.warn(`${this.what} is failing: ${messageOf(error)}`);
    this.#failing = true;
  }

  succeeded(): void {
    if (this.#failing) this.log.info(`${this.what} works again.`);
    this.#failing = false;
  }

  /** Says whether the work succeeded. */
  async attempt(work: () => Promise<unknown>): Promise<boolean> {
    try {
      await work();
      this.succeeded();
    } catch (error) {
      this.failed(error);
    }
    return !this.#failing;
  }
}
