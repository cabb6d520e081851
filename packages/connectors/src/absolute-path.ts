import { isAbsolute } from 'node:path';
import { z } from 'zod';

export function absolutePath(): z.ZodString {
  return z
    .string()
    .refine(isAbsolute, 'It must be an absolute path, since the node that uses it has another working folder.')
    .refine((path) => !path.includes('\0'), 'A path cannot hold a NUL character.');
}
