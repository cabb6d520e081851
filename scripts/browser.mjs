/** The path of a Chromium for the console's tests. */
export async function ensureBrowser() {
  const { findOnPath } = await import('@weir/servers');
  return process.env.WEIR_TEST_BROWSER ?? (await findOnPath('chromium'))[0];
}
