import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';

/** Puts NAME.gz beside each asset. The manager sends that to a browser, and so compresses nothing itself. */
const precompress: Plugin = {
  name: 'weir:precompress',
  async writeBundle({ dir = '' }, bundle) {
    for (const name of Object.keys(bundle).filter((file) => /\.(?:js|css)$/.test(file)))
      await writeFile(join(dir, `${name}.gz`), gzipSync(await readFile(join(dir, name)), { level: 9 }));
  },
};

export default defineConfig({
  plugins: [react(), precompress],
  // `vite apps/web` serves the console with hot reload, on the API of a manager that runs already.
  server: { proxy: { '/api': process.env.WEIR_URL ?? 'http://127.0.0.1:8083' } },
  build: { chunkSizeWarningLimit: 800 },
});
