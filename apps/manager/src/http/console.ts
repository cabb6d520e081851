import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import express, { type Router } from 'express';

/** Serves the built console. Its files hold no data, and the login page is among them, so they need no credentials. */
export function consoleFiles(): Router {
  const root = join(dirname(createRequire(import.meta.url).resolve('@weir/web/package.json')), 'dist');
  return express
    .Router()
    .use('/assets', express.static(join(root, 'assets'), { immutable: true, maxAge: '1y' }))
    .use(express.static(root, { index: false }))
    .get(/^\/(?!api(?:\/|$)|assets\/)/i, (_request, response) => {
      // The console has routes of its own.
      response.set('cache-control', 'no-cache').sendFile('index.html', { root });
    });
}
