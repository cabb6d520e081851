import { mkdir, symlink, writeFile } from 'node:fs/promises';
import { lockFolder, lockPathOf, PathPolicy } from '@weir/core';
import { tempFolder } from '@weir/testing';
import { expect, test } from 'vitest';

test("a path may be used only inside an allowed folder and outside Weir's own, wherever its links lead", async () => {
  await using folder = await tempFolder();
  for (const name of ['logs/data', 'logs-private']) await mkdir(folder.at(name), { recursive: true });
  await symlink(folder.at('logs-private'), folder.at('logs/out'));
  await symlink(folder.at('logs/data'), folder.at('logs/in'));
  const policy = new PathPolicy({ allow: [folder.at('logs')], deny: [folder.at('logs/data')] });

  await policy.check(folder.at('logs/not/yet.log'));
  await policy.checkSearchRoot(folder.path);
  for (const name of ['.', 'logs-private/a', 'logs/../a', 'logs/out/a', 'logs/data/a', 'logs/in/a']) {
    await expect(policy.check(`${folder.path}/${name}`)).rejects.toMatchObject({ code: 'path_not_allowed' });
  }
});

test('a folder has one holder, and the lock of a process that is gone is taken over', async () => {
  await using folder = await tempFolder();
  await writeFile(lockPathOf(folder.path), `${process.pid} another-boot 1`);
  const unlock = await lockFolder(folder.path);
  await expect(lockFolder(folder.path)).rejects.toThrow(`in use by process ${process.pid}`);
  await unlock();
  await expect(lockFolder(folder.path)).resolves.toBeTypeOf('function');
});
