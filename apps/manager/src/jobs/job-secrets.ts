import { Injectable } from '@nestjs/common';
import {
  type Definition,
  type JobSpec,
  mapJobSteps,
  type Problems,
  type SinkSpec,
  stepNames,
  withDatasources,
} from '@weir/core';
import { type EntityManager, In } from 'typeorm';
import { Datasource } from '../datasources/datasource.entity.js';
import { Settings } from '../platform/settings.js';
import { Vault } from '../platform/vault.js';
import type { SavedJob } from './job.entity.js';

/** What the vault does for one step, for all steps of a job. */
@Injectable()
export class JobSecrets {
  constructor(
    private readonly vault: Vault,
    private readonly settings: Settings,
  ) {}

  /** A secret that is given as its mask is taken from the stored step of the same name. */
  seal(job: JobSpec, stored: JobSpec | undefined, problems: Problems): JobSpec {
    return mapJobSteps(job, this.settings.registry, (step, definitions, list, i) => {
      const earlier = stored?.[list]?.[stepNames(stored[list]).indexOf(stepNames(job[list] ?? [])[i]!)];
      return this.vault.seal(definitions, step, earlier, problems.at(list, i));
    });
  }

  mask(job: JobSpec): JobSpec {
    return this.#each(job, (definitions, step) => this.vault.mask(definitions, step));
  }

  reveal(job: JobSpec): JobSpec {
    return this.#each(job, (definitions, step) => this.vault.reveal(definitions, step));
  }

  /** The job as a run gets it: with the options of its datasources in place, and still sealed. */
  async selfContained(db: EntityManager, { spec, datasources }: SavedJob): Promise<JobSpec> {
    const saved = await db.findBy(Datasource, { name: In(datasources) });
    return withDatasources(
      spec,
      saved.map((datasource) => datasource.spec),
      this.settings.registry,
    );
  }

  #each(job: JobSpec, change: (definitions: readonly Definition[], step: SinkSpec) => SinkSpec): JobSpec {
    return mapJobSteps(job, this.settings.registry, (step, definitions) => change(definitions, step));
  }
}
