import { print, printJson } from '../output.js';
import { connect, pathOf, type RemoteOptions } from '../remote.js';

async function change(verb: 'suspend' | 'resume', name: string, options: RemoteOptions): Promise<void> {
  const kind = name.includes('/') ? 'stream' : 'group';
  const reply = await (await connect(options)).call<{ state: string }>('POST', `${pathOf(kind, name)}/${verb}`);
  if (options.json === true) printJson(reply);
  else
    print(
      `${kind} ${name} is ${reply.state}${verb === 'resume' && reply.state === 'suspended' ? ', because its group is' : ''}`,
    );
}

export const suspend = (name: string, options: RemoteOptions): Promise<void> => change('suspend', name, options);
export const resume = (name: string, options: RemoteOptions): Promise<void> => change('resume', name, options);
