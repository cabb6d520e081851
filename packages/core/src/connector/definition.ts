import type { z } from 'zod';
import type { Logger } from '../logger.js';
import type { PathPolicy } from '../path-policy.js';

export interface Definition<Options extends z.ZodType = z.ZodObject> {
  /** What users write as `type`. */
  readonly name: string;
  readonly summary: string;
  /** The one schema behind validation, the API, the reference page and the masking of secrets. */
  readonly options: Options;
}

/** A kind of saved connection. Its options are also options of each connector that names it. */
export interface DatasourceDefinition<Options extends z.ZodObject = z.ZodObject> extends Definition<Options> {
  /** Connects once. Throws an error that names the option at fault. */
  test(options: z.output<Options>): Promise<void>;
}

export function defineDatasource<Options extends z.ZodObject>(
  definition: DatasourceDefinition<Options>,
): DatasourceDefinition<Options> {
  return definition;
}

export interface ConnectorDefinition<Options extends z.ZodObject = z.ZodObject> extends Definition<Options> {
  readonly datasource?: DatasourceDefinition;
}

/** What the node that runs a connector gives it. */
export interface ConnectorContext {
  readonly log: Logger;
  /** The name of the node. */
  readonly node: string;
  readonly paths: PathPolicy;
}
