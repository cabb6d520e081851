import { randomBytes } from 'node:crypto';
import {
  generateKey,
  hashSecret,
  SEALING_KEY_BYTES,
  sealText,
  secretMatches,
  splitKey,
  unsealText,
} from '@weir/protocol';
import { expect, test } from 'vitest';

test('a secret matches its own hash and nothing else', () => {
  const [{ secret }, other] = [splitKey(generateKey()), splitKey(generateKey())];
  const hashes = [hashSecret(secret), hashSecret(other.secret), '', secret];
  expect(hashes.map((hash) => secretMatches(secret, hash))).toEqual([true, false, false, false]);
});

test('sealed text opens only whole, and with its key', () => {
  const key = randomBytes(SEALING_KEY_BYTES);
  const sealed = sealText(key, 'hunter2 上');
  expect(unsealText(key, sealed)).toBe('hunter2 上');
  expect(sealText(key, 'hunter2 上')).not.toBe(sealed);
  expect(unsealText(randomBytes(SEALING_KEY_BYTES), sealed)).toBeUndefined();
  for (let end = 0; end < sealed.length; end++) expect(unsealText(key, sealed.slice(0, end))).toBeUndefined();
});
