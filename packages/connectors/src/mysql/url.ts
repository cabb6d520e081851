import type { ConnectionOptions } from 'mysql2';

const ENCRYPTED = { ssl: { rejectUnauthorized: false } };

/** The ways to connect, each for a server that does not offer the one before it. */
const TLS_MODES: Partial<Record<string, Pick<ConnectionOptions, 'ssl'>[]>> = {
  disable: [{}],
  prefer: [ENCRYPTED, {}],
  require: [ENCRYPTED],
  'verify-full': [{ ssl: { rejectUnauthorized: true, verifyIdentity: true } }],
};

/** Undefined unless it is a whole URL. The client library would take any of its own options from the query. */
export function connectionOptions(text: string): ConnectionOptions[] | undefined {
  if (!/^(?:mysql|mariadb):\/\/[^#]*$/.test(text) || !URL.canParse(text)) return undefined;
  const { hostname, port, username, password, pathname, searchParams } = new URL(text);
  const { sslmode = 'prefer', ...others } = Object.fromEntries(searchParams);
  const tls = Object.hasOwn(TLS_MODES, sslmode) ? TLS_MODES[sslmode] : undefined;
  if (tls === undefined || Object.keys(others).length > 0 || !/^\/[^/@]+$/.test(pathname)) return undefined;
  try {
    return tls.map((way) => ({
      ...way,
      host: hostname.replace(/^\[|\]$/g, ''),
      port: Number(port || 3306),
      user: decodeURIComponent(username),
      password: decodeURIComponent(password),
      database: decodeURIComponent(pathname.slice(1)),
    }));
  } catch {
    return undefined;
  }
}
