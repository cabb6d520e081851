import { Injectable } from '@nestjs/common';
import { type JobSpec, optionsOf } from '@weir/core';
import type { RunState } from '@weir/protocol';
import { DataSource } from 'typeorm';
import { Group } from '../groups/group.entity.js';
import { type Page, pageByName, pageOf, type PageQuery } from '../http/api.js';
import { Changes } from '../platform/changes.js';
import { SpecChecker } from '../platform/spec-checker.js';
import { type Expectation, nextVersion, requireSame, versionedFields, versionedReply } from '../platform/versioned.js';
import { JobSecrets } from './job-secrets.js';
import { JobStore } from './job-store.js';
import { findJob, SavedJob } from './job.entity.js';
import { type JobReply, type JobUpdate, observed } from './jobs.dto.js';

@Injectable()
export class JobsService {
  constructor(
    private readonly database: DataSource,
    private readonly changes: Changes,
    private readonly checker: SpecChecker,
    private readonly store: JobStore,
    private readonly secrets: JobSecrets,
  ) {}

  async list(query: PageQuery): Promise<Page<JobReply>> {
    const [jobs, total] = await this.database.manager.findAndCount(SavedJob, pageByName(query));
    return pageOf(query, await this.#toReplies(jobs), total);
  }

  async get(name: string): Promise<JobReply> {
    const [reply] = await this.#toReplies([await findJob(this.database.manager, name)]);
    return reply!;
  }

  create(spec: JobSpec): Promise<JobReply> {
    return this.#put(spec, 'new');
  }

  update(name: string, body: JobUpdate): Promise<JobReply> {
    requireSame('name', body.name, name);
    return this.#put({ ...optionsOf(observed.extend(versionedReply.shape), body), name } as JobSpec, body.version);
  }

  async setSuspended(name: string, suspended: boolean): Promise<JobReply> {
    await this.changes.apply(async ({ db }) => {
      const stored = await findJob(db, name);
      if (stored.suspended !== suspended)
        await db.update(SavedJob, { id: stored.id }, { suspended, ...nextVersion(stored) });
    });
    return this.get(name);
  }

  async delete(name: string): Promise<void> {
    await this.changes.apply(async (change) => {
      await findJob(change.db, name);
      await this.store.remove(change, name);
    });
  }

  async #put(spec: JobSpec, expected: Expectation): Promise<JobReply> {
    await this.changes.apply(async (change) => {
      await this.checker.check(change.db, { ...spec, kind: 'job' });
      await this.store.save(change, spec, expected);
    });
    return this.get(spec.name);
  }

  async #toReplies(jobs: readonly SavedJob[]): Promise<JobReply[]> {
    const resting = new Set((await this.database.manager.findBy(Group, { suspended: true })).map(({ name }) => name));
    const lastRuns = await this.database.query<{ job_id: string; id: string; state: RunState; created_at: Date }[]>(
      `SELECT last.* FROM unnest($1::uuid[]) AS job (id), LATERAL (
         SELECT job_id, id, state, created_at FROM runs WHERE job_id = job.id ORDER BY created_at DESC LIMIT 1
       ) AS last`,
      [jobs.map(({ id }) => id)],
    );
    return jobs.map((job) => {
      const suspended = job.suspended || resting.has(job.group ?? '');
      const last = lastRuns.find((run) => run.job_id === job.id);
      return {
        ...this.secrets.mask(job.spec),
        id: job.id,
        state: suspended ? 'suspended' : 'active',
        status: {
          next_run_at: suspended ? undefined : job.nextRunAt?.toISOString(),
          last_run: last && { id: last.id, state: last.state, created_at: last.created_at.toISOString() },
        },
        ...versionedFields(job),
      };
    });
  }
}
