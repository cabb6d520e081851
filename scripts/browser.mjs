// Finds or fetches a Chromium for the console's tests. Playwright's own download is not used.
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const MACOS_APPS = ['Google Chrome', 'Chromium'].map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`);
const DEBIAN_PACKAGES = ['chromium', 'chromium-common', 'fonts-dejavu-core'];
const INSTALL_COMMAND =
  process.platform === 'darwin' ? 'brew install --cask google-chrome' : 'sudo apt-get install chromium';

const PRIVATE_COPY = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'weir', 'browser');
const LAUNCHER = join(PRIVATE_COPY, 'chromium');

/** It exists only once the workspace is built, which is after this module is loaded. */
const servers = () => import('@weir/servers');

/** The path of a browser that runs. Ends this process if there is none to be had. */
export async function ensureBrowser() {
  const found = process.env.WEIR_TEST_BROWSER || (await findBrowser());
  if (found) return found;
  try {
    await fetchBrowser();
    const fetched = await findBrowser();
    if (fetched) return fetched;
    console.error('The Chromium that was fetched does not run.');
  } catch (error) {
    console.error(error.message);
  }
  console.error(`The console's tests need Chromium or Chrome. Run "${INSTALL_COMMAND}", or set WEIR_TEST_BROWSER.`);
  process.exit(1);
}

async function findBrowser() {
  const { findOnPath, runProgram } = await servers();
  const onPath = (await Promise.all(NAMES.map((name) => findOnPath(name)))).flat();
  for (const path of [...onPath, ...MACOS_APPS, LAUNCHER]) {
    // Ubuntu's chromium-browser may be only a stub that asks for a snap.
    if (/^(?:Chromium|Google Chrome) /m.test(await runProgram(path, ['--version']).catch(() => ''))) return path;
  }
  return undefined;
}

async function fetchBrowser() {
  const { findOnPath, INSTALLERS, isRoot, runProgram } = await servers();
  if ((await findOnPath('apt-get')).length === 0) throw new Error('There is no apt-get to fetch a browser with.');
  if (isRoot) {
    console.error('Installing Chromium with apt-get. This happens once.');
    const apt = (...args) =>
      runProgram('apt-get', ['-o', 'DPkg::Lock::Timeout=300', ...args], {
        env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
      });
    // One unreachable source fails the update, though the others may well have the package.
    await apt('update').catch((error) => console.error(error.message));
    await apt('install', '--yes', '--no-install-recommends', ...DEBIAN_PACKAGES);
    return;
  }
  console.error(`Fetching a private copy of Chromium with apt-get, into ${PRIVATE_COPY}. This happens once.`);
  await rm(PRIVATE_COPY, { recursive: true, force: true });
  await mkdir(PRIVATE_COPY, { recursive: true });
  await INSTALLERS.apt.install(PRIVATE_COPY, { debian: () => DEBIAN_PACKAGES.join(' ') });
  await writeLauncher();
}

/** Debian's own launcher knows only the system's folders. This one is written last, so it also marks a whole copy. */
async function writeLauncher() {
  const libraries = ['$here/usr/lib/chromium'];
  for (const parent of ['usr/lib', 'lib']) {
    const names = await readdir(join(PRIVATE_COPY, parent)).catch(() => []);
    for (const name of names.filter((candidate) => candidate.includes('-linux-')))
      libraries.push(`$here/${parent}/${name}`, `$here/${parent}/${name}/pulseaudio`);
  }
  // With no font at all, Chromium cannot lay out a page.
  const fonts = '<dir prefix="relative">usr/share/fonts</dir><cachedir prefix="xdg">fontconfig</cachedir>';
  await writeFile(join(PRIVATE_COPY, 'fonts.conf'), `<fontconfig>${fonts}</fontconfig>\n`);
  const script = `#!/bin/sh
here=$(dirname "$0")
export LD_LIBRARY_PATH="${libraries.join(':')}" FONTCONFIG_FILE="$here/fonts.conf"
exec "$here/usr/lib/chromium/chromium" "$@"
`;
  await writeFile(LAUNCHER, script, { mode: 0o755 });
}
