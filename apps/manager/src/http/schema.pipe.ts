import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { parseOrThrow } from '@weir/core';
import { HttpError } from '@weir/protocol';
import type { z } from 'zod';

const DEEPEST_BODY = 200;

/** Checks each parameter that has a schema, in the words that `weir check` uses. */
export class SchemaPipe implements PipeTransform {
  transform(value: unknown, { schema, type }: ArgumentMetadata): unknown {
    if (schema === undefined) return value;
    if (type === 'body' && value === undefined) {
      throw new HttpError(400, 'no_body', 'Send a JSON body, with Content-Type: application/json.');
    }
    requireShallow(value, 0);
    return parseOrThrow(schema as z.ZodType, value);
  }
}

function requireShallow(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > DEEPEST_BODY) throw new HttpError(400, 'too_deep', `The body nests more than ${DEEPEST_BODY} deep.`);
  for (const child of Object.values(value)) requireShallow(child, depth + 1);
}
