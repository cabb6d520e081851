import { inspect } from 'node:util';
import { hideCredentials, mapSecrets, maskSecret, messageOf, placeError, quote, secret, WeirError } from '@weir/core';
import { expect, test } from 'vitest';
import { z } from 'zod';

test('a secret shows only when it is revealed', () => {
  const options = z.object({ password: secret() }).parse({ password: 'hunter2' });
  expect([String(options.password), JSON.stringify(options), inspect(options, true, 9)].join()).not.toContain(
    'hunter2',
  );
  expect(options.password.reveal()).toBe('hunter2');
});

test('secrets are found wherever an option schema puts them', () => {
  const options = z.object({
    user: z.string(),
    optional: secret().optional().describe('Optional.'),
    nullable: secret().nullable(),
    list: z.array(z.object({ token: secret() })),
    map: z.record(z.string(), secret()),
    auth: z.discriminatedUnion('type', [
      z.object({ type: z.literal('none') }),
      z.object({ type: z.literal('key'), key: secret() }),
    ]),
  });
  const given = (s: string) => ({
    user: 'ada',
    optional: s,
    nullable: s,
    list: [{ token: s }],
    map: { a: s },
    auth: { type: 'key', key: s },
  });
  expect(mapSecrets(options, given('hunter2'), maskSecret)).toEqual(given('********'));
});

test.for([
  ['postgres://app:hunter2@db/shop', 'postgres://app:********@db/shop'],
  ['redis://:p@ss:w/rd@cache:6379', 'redis://:********@cache:6379'],
  ['a://u:1@h and b://me@corp:2@h', 'a://u:********@h and b://me@corp:********@h'],
  [
    'a://h?user=u&sslPassword=1&access_token=2 failed',
    'a://h?user=u&sslPassword=********&access_token=******** failed',
  ],
  ['http://db:8080/a, as ada@example.com', 'http://db:8080/a, as ada@example.com'],
])('%s is shown as %s', ([text, shown]) => {
  expect(hideCredentials(text!)).toBe(shown);
});

test.for(['postgres://app:two hunter2@db', 'postgres://app:1#hunter2@db', 'app:hunter2', 'host=db password=hunter2'])(
  'the URL option %s is masked',
  (value) => {
    expect(maskSecret(value, 'url')).not.toContain('hunter2');
  },
);

// In quadratic time, these would run into the test's timeout.
test.for(['://a:', '://', '?a', '&password', ':'])('a million times %j is gone through', (unit) => {
  const text = unit.repeat(1_000_000);
  expect(hideCredentials(text) === text).toBe(true);
  expect(hideCredentials(`@${text}`) === `@${text}`).toBe(true);
});

test('no part of an error holds a password, even where a URL is cut short', () => {
  const url = `postgres://app:${'hunter2'.repeat(20)}@db`;
  const error = placeError(new WeirError({ code: 'down', problem: `${url} is down.`, fix: `Start ${url}.` }), 'sink');
  const texts = [error.message, error.problem, error.fix, quote(url), messageOf(new AggregateError([new Error(url)]))];
  for (const text of texts) expect(text).toContain('app:********@db');
  expect(texts.join()).not.toContain('hunter2');
});
