import { randomBytes } from 'node:crypto';
import { type FileHandle, mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import {
  asSentence,
  ConnectorError,
  type Fence,
  type Json,
  messageOf,
  type Staging,
  syncFolder,
  unlessMissing,
} from '@weir/core';
import { scopeTag } from '../scope-tag.js';

type Receipt = { staged: string; published: string };

/** Writes each file under a hidden name in its folder, and publishes it by a rename. */
export class StagedFiles implements Staging {
  readonly #prefix: string;
  #current: { file: FileHandle; path: string } | undefined;
  #closed = false;

  private constructor(
    private readonly folder: string,
    private readonly extension: string,
    private readonly fence: Fence,
  ) {
    this.#prefix = `.weir-${scopeTag(fence)}-`;
  }

  static async open(folder: string, extension: string, fence: Fence): Promise<StagedFiles> {
    await mkdir(folder, { recursive: true }).catch((cause: unknown) => {
      const problem = `The folder cannot be made: ${asSentence(messageOf(cause))}`;
      throw new ConnectorError({
        code: 'bad_folder',
        option: 'path',
        problem,
        fix: 'Name one that this node may write.',
        cause,
      });
    });
    return new StagedFiles(folder, extension, fence);
  }

  async append(bytes: Buffer, preamble: Buffer | undefined): Promise<void> {
    this.#requireOpen();
    if (this.#current === undefined) {
      const path = join(this.folder, `${this.#prefix}${this.fence.epoch}-${randomBytes(6).toString('hex')}`);
      this.#current = { file: await open(path, 'wx'), path };
      // A `close` that came during the open found nothing to tidy up.
      if (this.#closed) await this.close();
      if (preamble !== undefined) await this.#current.file.writeFile(preamble);
    }
    await this.#current.file.writeFile(bytes);
  }

  async prepare(): Promise<Json | undefined> {
    this.#requireOpen();
    if (this.#current === undefined) return undefined;
    const { file, path } = this.#current;
    this.#current = undefined;
    await file.sync().finally(() => file.close());
    // Until the commit, a file that someone has removed can simply be written again.
    if ((await unlessMissing(stat(path))) === undefined) {
      const problem = `${path} was removed while it was being written. Its rows will be written again.`;
      throw new ConnectorError({ code: 'staged_file_removed', problem, retryable: true });
    }
    await syncFolder(this.folder);
    const time = new Date().toISOString().replace(/[-:.]/g, '');
    return {
      staged: path,
      published: join(this.folder, `${time}-${path.slice(-12)}.${this.extension}`),
    } satisfies Receipt;
  }

  async publish(receipt: Json): Promise<void> {
    const { staged, published } = receipt as Receipt;
    await unlessMissing(rename(staged, published));
    if ((await unlessMissing(stat(published))) === undefined) {
      throw new ConnectorError({
        code: 'staged_file_lost',
        problem: `Rows were committed to ${staged}, but neither that file nor ${published} exists on this node.`,
        fix: 'Restore it. If it was published and then moved away, create an empty file of the second name to go on.',
      });
    }
    await syncFolder(join(published, '..'));
  }

  async discardAbandoned(): Promise<void> {
    for (const name of await readdir(this.folder)) {
      // What a newer epoch has staged is not this writer's to remove.
      const abandoned =
        name.startsWith(this.#prefix) && parseInt(name.slice(this.#prefix.length), 10) <= this.fence.epoch;
      if (abandoned) await rm(join(this.folder, name), { force: true });
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    if (this.#current === undefined) return;
    await this.#current.file.close();
    await rm(this.#current.path, { force: true });
  }

  #requireOpen(): void {
    if (this.#closed)
      throw new ConnectorError({ code: 'closed', problem: 'The sink has been closed.', retryable: true });
  }
}
