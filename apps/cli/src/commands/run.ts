import { registry } from '@weir/connectors';
import { checkReferences, withDatasources } from '@weir/core';
import { SpecFileError } from '@weir/core/spec-file';
import { exitWhenFlushed } from '../output.js';
import { runHere, type RunHereOptions } from '../runs/run-here.js';
import { type FileOptions, loadSpecFile, theJobOf } from '../spec-files.js';

export async function run(path: string, options: FileOptions & RunHereOptions): Promise<void> {
  const file = await loadSpecFile(path, options);
  const resources = file.resources(registry);
  const job = theJobOf(file, resources);
  // With no manager, a group means nothing, and a datasource has to be in the file.
  const groups = resources.flatMap((resource) => ('group' in resource ? [String(resource.group)] : []));
  const problems = checkReferences(resources, { groups, datasources: [] }, registry);
  if (problems.length > 0) throw new SpecFileError(file.locate(problems));
  const datasources = resources.filter((resource) => resource.kind === 'datasource');
  await exitWhenFlushed(await runHere(withDatasources(job, datasources, registry), options));
}
