import { mkdir, readFile } from 'node:fs/promises';
import { pause } from '@weir/core';
import { freePort } from '@weir/servers';
import { databaseAt, type TempFolder, tempFolder, until } from '@weir/testing';
import { spawnWeir } from './cli.js';
import { WeirClient } from './client.js';

interface UpOptions {
  args?: string[];
  env?: Record<string, string>;
}

/** A real `weir up` in a temporary folder. Its agent may read under `logs`. */
export class LocalWeir extends WeirClient {
  process!: ReturnType<typeof spawnWeir>;

  private constructor(
    readonly folder: TempFolder,
    readonly port: number,
    private readonly options: UpOptions,
  ) {
    super({ manager: '', ingest: '', key: '' });
  }

  static async start(options: UpOptions = {}) {
    const weir = new LocalWeir(await tempFolder(), await freePort(), options);
    await mkdir(weir.logs);
    await weir.up().catch(async (error) => {
      await weir[Symbol.asyncDispose]();
      throw error;
    });
    return weir;
  }

  get dataDir() {
    return this.folder.at('data');
  }

  get logs() {
    return this.folder.at('logs');
  }

  /** The login that the first start prints. */
  get login() {
    const [, user, password] = /user (\S+), password (\S+)/.exec(this.process.output.stdout) ?? [];
    return { user: user!, password: password! };
  }

  /** Starts it, or starts it again on the same data. */
  async up() {
    const args = [
      'up',
      '--data-dir',
      this.dataDir,
      '--port',
      String(this.port),
      '--allow-path',
      this.logs,
      ...(this.options.args ?? []),
    ];
    const { child, output } = (this.process = spawnWeir(args, {
      env: { HOME: this.folder.at('home'), ...this.options.env },
    }));
    // There is no limit of its own here, since a first start may have to fetch the servers.
    while (!output.stdout.includes('Weir is up.')) {
      if (child.exitCode !== null) throw new Error(`weir up exited with ${child.exitCode}: ${output.stderr}`);
      await pause(25);
    }
    this.addresses = await this.endpoints();
  }

  async endpoints() {
    return this.#read('endpoints.json');
  }

  /** The URLs of its private Postgres and Redis. */
  async stores() {
    const [{ ports }, { passwords }] = [await this.#read('ports.json'), await this.#read('passwords.json')];
    return {
      WEIR_DATABASE_URL: `postgres://weir:${passwords.postgres}@127.0.0.1:${ports.postgres}/weir`,
      WEIR_REDIS_URL: `redis://:${passwords.redis}@127.0.0.1:${ports.redis}`,
    };
  }

  /** A new, empty database in its private Postgres, for sinks to write to. */
  async warehouse(name = 'warehouse') {
    const { WEIR_DATABASE_URL: url } = await this.stores();
    await databaseAt(url).query(`CREATE DATABASE ${name}`);
    return databaseAt(url.replace(/[^/]+$/, name));
  }

  /** Kills one of its processes with SIGKILL, and waits until the supervisor has another serving. */
  async killAndAwaitRestart(role: string) {
    const { pids } = await this.endpoints();
    process.kill(pids[role], 'SIGKILL');
    await until(`${role} is back`, async () => (await this.endpoints()).pids[role] !== pids[role]);
  }

  async [Symbol.asyncDispose]() {
    await this.process.stop();
    await this.folder[Symbol.asyncDispose]();
  }

  async #read(name: string) {
    return JSON.parse(await readFile(`${this.dataDir}/${name}`, 'utf8'));
  }
}
