import type { DatasourceDefinition } from './definition.js';
import type { FormatDefinition } from './format.js';
import type { SinkDefinition } from './sink.js';
import type { SourceDefinition } from './source.js';
import type { TransformDefinition } from './transform.js';

/** Everything that a spec can name as a `type`. */
export interface Registry {
  readonly sources: readonly SourceDefinition[];
  readonly transforms: readonly TransformDefinition[];
  readonly sinks: readonly SinkDefinition[];
  readonly formats: readonly FormatDefinition[];
  readonly datasources: readonly DatasourceDefinition[];
}
