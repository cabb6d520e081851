import { basicAuthorization } from '@weir/protocol';
import { until } from '@weir/testing';
import { stringify } from 'yaml';
import { runWeir } from './cli.js';

export interface Addresses {
  manager: string;
  ingest: string;
  key: string;
}

interface Call {
  /** `null` sends no credentials. */
  key?: string | null;
  headers?: Record<string, string>;
}

async function send(
  url: string,
  method: string,
  key: string | null,
  headers: Record<string, string>,
  body?: string | Buffer,
) {
  const response = await fetch(url, {
    method,
    body,
    headers: { ...(key !== null && { authorization: basicAuthorization(key) }), ...headers },
  });
  const text = await response.text();
  const isJson = response.headers.get('content-type')?.includes('json');
  return { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : undefined };
}

/** Uses a running Weir as its users do: through the command, the API and the ingest port. */
export class WeirClient {
  constructor(public addresses: Addresses) {}

  cli(args: string[], { env = {}, input = '' } = {}) {
    return runWeir(args, { env: { WEIR_URL: this.addresses.manager, WEIR_KEY: this.addresses.key, ...env }, input });
  }

  /** `path` is below /api/v1, unless it starts with /api. */
  api(method: string, path: string, body?: unknown, { key = this.addresses.key, headers = {} }: Call = {}) {
    const url = `${this.addresses.manager}${path.startsWith('/api/') ? '' : '/api/v1'}${path}`;
    const type: Record<string, string> = body === undefined ? {} : { 'content-type': 'application/json' };
    return send(url, method, key, { ...type, ...headers }, typeof body === 'string' ? body : JSON.stringify(body));
  }

  push(stream: string, body: string | Buffer, { key = this.addresses.key, headers = {} }: Call = {}) {
    return send(`${this.addresses.ingest}/v1/streams/${stream}`, 'POST', key, headers, body);
  }

  /** Applies resources through the API, and throws if that fails. */
  async apply(...resources: object[]) {
    const reply = await this.api('POST', '/apply', { resources });
    if (reply.status !== 200) throw new Error(`Apply failed with ${reply.status}: ${reply.text}`);
    return reply.body.results;
  }

  /** Applies a stream `test/NAME` with its group, and returns that name. */
  async applyStream(name: string, spec: object) {
    await this.apply({ kind: 'group', name: 'test' }, { kind: 'stream', group: 'test', name, ...spec });
    return `test/${name}`;
  }

  async audit(stream: string, query = '') {
    return (await this.api('GET', `/audit/${stream}${query}`)).body;
  }

  /** Waits until the audit has received this many records and is balanced, and returns it. */
  balanced(stream: string, received: number) {
    let last: unknown;
    return until(`${stream} is balanced at ${received}`, async () => {
      const audit = (last = await this.audit(stream));
      return audit.received === received && audit.verdict === 'balanced' && audit;
    }).catch((error: Error) => {
      throw new Error(
        `${error.message} The last audit was ${JSON.stringify({ ...(last as object), periods: undefined })}`,
      );
    });
  }
}

export function toYaml(...resources: object[]) {
  return resources.map((resource) => stringify(resource)).join('---\n');
}
