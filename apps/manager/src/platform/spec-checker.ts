import { Injectable } from '@nestjs/common';
import { checkReferences, checkResources, type Resource, SpecError } from '@weir/core';
import type { EntityManager } from 'typeorm';
import { Datasource } from '../datasources/datasource.entity.js';
import { Group } from '../groups/group.entity.js';
import { Settings } from './settings.js';

@Injectable()
export class SpecChecker {
  constructor(private readonly settings: Settings) {}

  /** Throws a SpecError with every mistake. Each path starts with the index of its resource. */
  async checkAll(db: EntityManager, given: readonly unknown[]): Promise<Resource[]> {
    const { registry } = this.settings;
    let problems = checkResources(given, registry);
    if (problems.length === 0) {
      const groups = (await db.find(Group, { select: { name: true } })).map(({ name }) => name);
      const datasources = (await db.find(Datasource)).map(({ name, spec }) => [name, spec.type] as const);
      problems = checkReferences(given as Resource[], { groups, datasources }, registry);
    }
    if (problems.length > 0) throw new SpecError(problems);
    return given as Resource[];
  }

  async check(db: EntityManager, resource: Resource): Promise<void> {
    await this.checkAll(db, [resource]).catch((error: unknown) => {
      throw error instanceof SpecError
        ? new SpecError(error.problems.map((p) => ({ ...p, path: p.path.slice(1) })))
        : error;
    });
  }
}
