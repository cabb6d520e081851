import { startReceiver } from '@weir/testing';
import { parseJsonRows, type SinkHarness } from '@weir/testing/conformance';
import { webhookSink } from '../../src/webhook/sink.js';

export const webhookHarness: SinkHarness = {
  definition: webhookSink,
  unfit: { text: 'refuse me' },
  async target() {
    const receiver = await startReceiver(({ path, body }) =>
      path !== '/token' ? 401 : body.includes('refuse me') ? 422 : 204,
    );
    return {
      options: { url: `${receiver.url}/token` },
      wrongCredentials: { option: 'url', value: `${receiver.url}/not-the-token`, secret: 'not-the-token' },
      rows: (schema) => Promise.resolve(parseJsonRows(schema, receiver.accepted.map(({ body }) => body).join('\n'))),
      [Symbol.asyncDispose]: () => receiver[Symbol.asyncDispose](),
    };
  },
};
