import { print, printJson, warn } from '../output.js';
import { connect, type RemoteOptions, segment } from '../remote.js';

export async function createKey(name: string, options: RemoteOptions & { role: string }): Promise<void> {
  const created = await (
    await connect(options)
  ).call<{ key: string }>('POST', '/keys', { body: { name, role: options.role } });
  if (options.json === true) {
    printJson(created);
    return;
  }
  // Only the key goes to standard output, so that a script can capture it.
  warn(`A key with the role ${options.role}, as id:secret. It is not shown again.`);
  print(created.key);
}

export async function resetPassword(user: string, options: RemoteOptions): Promise<void> {
  const login = await (
    await connect(options)
  ).call<{ password: string }>('POST', `/users/${segment(user)}/reset-password`);
  if (options.json === true) printJson(login);
  else print(`The password of ${user} is now ${login.password}`);
}
