import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { isObject, messageOf, Serial, writePrivateFile } from '@weir/core';
import { endLeftover, type Launch, Supervised } from '@weir/servers';
import { type Endpoints, endpointsPath } from '../local.js';
import { warn } from '../output.js';
import { logFile } from './log-file.js';

/** The processes of one `weir up`: their logs, their pid files, and endpoints.json. */
export class Supervisor {
  /** Each wave starts after the one before, and stops before it. */
  readonly #waves: Supervised[][] = [];
  readonly #writing = new Serial();
  #addresses: Omit<Endpoints, 'pids'> | undefined;
  #stopping = false;

  private constructor(private readonly dataDir: string) {}

  /** Clears away what a supervisor that was killed has left. */
  static async open(dataDir: string): Promise<Supervisor> {
    await rm(endpointsPath(dataDir), { force: true });
    for (const folder of ['logs', 'pids']) await mkdir(join(dataDir, folder), { recursive: true, mode: 0o700 });
    const leftovers = await readdir(join(dataDir, 'pids'));
    await Promise.all(leftovers.map((name) => endLeftover(join(dataDir, 'pids', name))));
    return new Supervisor(dataDir);
  }

  async start(...launches: Launch[]): Promise<void> {
    if (this.#stopping) throw new Error('Weir is stopping.');
    const wave = launches.map((launch) => this.#supervise(launch));
    this.#waves.unshift(wave);
    await Promise.all(wave.map((child) => child.start()));
  }

  /** Writes endpoints.json, and keeps its process ids current from then on. */
  async publish(addresses: Omit<Endpoints, 'pids'>): Promise<void> {
    this.#addresses = addresses;
    await this.#writeEndpoints();
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    await this.#writing.run(() => rm(endpointsPath(this.dataDir), { force: true }));
    for (const wave of this.#waves) await Promise.all(wave.map((child) => child.stop()));
  }

  #supervise(launch: Launch): Supervised {
    const { name } = launch;
    const append = logFile(join(this.dataDir, 'logs', `${name}.log`));
    return new Supervised(launch, {
      pidFile: join(this.dataDir, 'pids', name),
      onOutput: (line) => {
        append(line);
        const warning = warningIn(line);
        if (warning !== undefined && !this.#stopping) warn(`${name}: ${warning}`);
      },
      onDown: (why) => {
        warn(`${why} Starting it again.`);
      },
      onRestarted: () => {
        this.#writeEndpoints().catch((error: unknown) => {
          warn(`endpoints.json is out of date: ${messageOf(error)}`);
        });
      },
    });
  }

  #writeEndpoints(): Promise<void> {
    return this.#writing.run(async () => {
      if (this.#addresses === undefined || this.#stopping) return;
      const pids = Object.fromEntries(this.#waves.flat().map(({ launch, pid }) => [launch.name, pid]));
      await writePrivateFile(
        endpointsPath(this.dataDir),
        `${JSON.stringify({ ...this.#addresses, pids } satisfies Endpoints, null, 2)}\n`,
      );
    });
  }
}

/** The message of a role's log line, if it is one that the user should see. */
function warningIn(line: string): string | undefined {
  if (!/^\{"level":"(?:warn|error)"/.test(line)) return undefined;
  try {
    const entry: unknown = JSON.parse(line);
    return isObject(entry) ? String(entry.msg) : undefined;
  } catch {
    return undefined;
  }
}
