import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

export interface Received {
  readonly path: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: string;
}

export interface Receiver extends AsyncDisposable {
  readonly url: string;
  readonly all: readonly Received[];
  /** Those that were answered with a status below 300. */
  readonly accepted: readonly Received[];
}

/** An HTTP server on a free loopback port, which notes each request and answers with the status that `answer` gives. */
export async function startReceiver(
  answer: (request: Received) => number | Promise<number> = () => 204,
): Promise<Receiver> {
  const [all, accepted]: [Received[], Received[]] = [[], []];
  const server = createServer((request, response) => {
    void text(request).then(
      async (body) => {
        const received = { path: request.url ?? '', headers: request.headers, body };
        all.push(received);
        const status = await answer(received);
        if (status < 300) accepted.push(received);
        response.writeHead(status, { location: '/elsewhere' }).end();
      },
      () => response.destroy(),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    all,
    accepted,
    async [Symbol.asyncDispose]() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
