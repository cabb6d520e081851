import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { readTextIfPresent, UsageError, writePrivateFile } from '@weir/core';
import { SEALING_KEY_BYTES as KEY_BYTES } from '@weir/protocol';

/** The key that is given, or else the one in the data folder, which is made on first use. Both are base64. */
export async function loadEncryptionKey(given: string | undefined, dataDir: string): Promise<Buffer> {
  const path = join(dataDir, 'encryption-key');
  let text = given ?? (await readTextIfPresent(path));
  if (text === undefined) await writePrivateFile(path, (text = randomBytes(KEY_BYTES).toString('base64')));
  const key = Buffer.from(text, 'base64');
  if (key.length === KEY_BYTES) return key;
  const problem = `${given === undefined ? path : 'WEIR_ENCRYPTION_KEY'} does not hold ${KEY_BYTES} bytes in base64.`;
  throw new UsageError({
    code: 'bad_encryption_key',
    problem,
    fix: `Make one with "openssl rand -base64 ${KEY_BYTES}".`,
  });
}
