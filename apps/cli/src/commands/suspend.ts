import { codeOf } from '@weir/core';
import { print, printJson } from '../output.js';
import { connect, pathOf, type RemoteOptions } from '../remote.js';
import { looksLikeRunId } from '../runs/remote-run.js';
import { resumeRun } from './runs.js';

type Options = RemoteOptions & { job?: boolean };

async function change(verb: 'suspend' | 'resume', name: string, options: Options): Promise<void> {
  const kind = options.job === true ? 'job' : name.includes('/') ? 'stream' : 'group';
  const reply = await (await connect(options)).call<{ state: string }>('POST', `${pathOf(kind, name)}/${verb}`);
  if (options.json === true) printJson(reply);
  else
    print(
      `${kind} ${name} is ${reply.state}${verb === 'resume' && reply.state === 'suspended' ? ', because its group is' : ''}`,
    );
}

export const suspend = (name: string, options: Options): Promise<void> => change('suspend', name, options);

export async function resume(name: string, options: Options): Promise<void> {
  await change('resume', name, options).catch((error: unknown) => {
    if (!looksLikeRunId(name) || codeOf(error) !== 'not_found') throw error;
    return resumeRun(name, options);
  });
}
