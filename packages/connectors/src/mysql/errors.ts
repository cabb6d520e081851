import { asSentence, codeOf, ConnectorError, isObject, messageOf, WeirError } from '@weir/core';

export type Purpose = 'reading' | 'writing';

/** A wrong user, password or database, a host that may not connect, an account that is locked or expired. */
const LOGIN_REFUSED = new Set([1044, 1045, 1049, 1130, 1251, 1698, 1820, 1862, 3118, 3159, 4151]);
const NOT_PERMITTED = new Set([1044, 1045, 1095, 1142, 1143, 1227, 1370]);
/** A full disk or table, too many connections, a lock that was not free in time, a deadlock, a killed statement. */
const BUSY = new Set([1020, 1021, 1037, 1040, 1041, 1114, 1203, 1205, 1213, 1226, 1317, 1412, 3572]);
const SHUT_DOWN = new Set([1053, 1927, 4031]);
/** Refusals of a value or a row whose SQL state does not say so. */
const BAD_ROW = new Set([1118, 1265, 1300, 1366, 1416, 1526, 1644, 3643, 3819, 3854, 3988]);

export function errnoOf(error: unknown): number {
  return isObject(error) && typeof error.errno === 'number' ? error.errno : 0;
}

/** Whether the server refused a row's content, rather than the statement or the session. */
export function isRowError(error: unknown): boolean {
  return BAD_ROW.has(errnoOf(error)) || (isObject(error) && /^2[23]/.test(String(error.sqlState)));
}

export function explainLogin(cause: unknown): ConnectorError {
  if (cause instanceof ConnectorError) return cause;
  if (/SSL|CERT|PUBLIC_KEY/.test(codeOf(cause) ?? '')) {
    const problem = `No connection to MySQL is safe enough: ${asSentence(messageOf(cause).split('. ')[0]!)}`;
    const fix = 'Give the server a certificate that this machine trusts, or change sslmode.';
    return new ConnectorError({ code: 'tls_failed', option: 'url', problem, fix, cause });
  }
  const refused = LOGIN_REFUSED.has(errnoOf(cause));
  return new ConnectorError({
    code: refused ? 'bad_credentials' : 'unreachable',
    option: 'url',
    problem: `MySQL ${refused ? 'refused the login' : 'cannot be reached'}: ${asSentence(messageOf(cause))}`,
    fix: refused ? 'Check the user, the password and the database.' : 'Check the host and the port, and that it runs.',
    retryable: !refused,
    cause,
  });
}

/** Gives an error of the server its cause and its fix. */
export function explain(cause: unknown, purpose: Purpose): unknown {
  if (cause instanceof WeirError) return cause;
  const errno = errnoOf(cause);
  const said = asSentence(messageOf(cause));
  // The numbers of the system's errors are below zero.
  if (errno <= 0 || SHUT_DOWN.has(errno) || (isObject(cause) && String(cause.sqlState).startsWith('08'))) {
    const problem = `The connection to MySQL was lost: ${said}`;
    return new ConnectorError({ code: 'connection_lost', problem, retryable: true, cause });
  }
  const problem = `MySQL says: ${said}`;
  if (BUSY.has(errno)) return new ConnectorError({ code: 'busy', problem, retryable: true, cause });
  const [code, fix] = FIXES[purpose][NOT_PERMITTED.has(errno) ? 'denied' : 'other'];
  return new ConnectorError({ code, option: purpose === 'writing' ? 'table' : undefined, problem, fix, cause });
}

const FIXES = {
  reading: {
    denied: ['not_permitted', 'Grant the user SELECT on the table.'],
    other: ['bad_query', 'Check the SQL in "query" and "where", and that the table is as it was planned.'],
  },
  writing: {
    denied: ['not_permitted', 'Grant the user SELECT, INSERT, UPDATE, DELETE, CREATE, ALTER and DROP on the database.'],
    other: ['table_mismatch', 'Mend the table or the server, or change the rows. Nothing is lost meanwhile.'],
  },
} as const;
