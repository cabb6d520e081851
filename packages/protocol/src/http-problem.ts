import { STATUS_CODES } from 'node:http';
import { WeirError } from '@weir/core';
import { z } from 'zod';

export const PROBLEM_TYPE = 'application/problem+json';
export const BASIC_CHALLENGE = 'Basic realm="Weir", charset="UTF-8"';

/** An error reply, as in RFC 9457. */
export const httpProblemSchema = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  code: z.string().describe('Stable and machine-readable.'),
  detail: z.string(),
  errors: z
    .array(z.object({ path: z.array(z.union([z.string(), z.number()])).readonly(), message: z.string() }))
    .readonly()
    .optional()
    .describe('Each mistake in the request, with its place.'),
});

export type HttpProblem = z.infer<typeof httpProblemSchema>;

/** An error that is, or was, an HTTP reply. */
export class HttpError extends WeirError {
  constructor(
    readonly status: number,
    code: string,
    detail: string,
    readonly errors?: HttpProblem['errors'],
  ) {
    super({ code, problem: detail, retryable: status === 429 || status >= 500 });
  }

  toProblem(): HttpProblem {
    const { status, code, problem, errors } = this;
    return { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, code, detail: problem, errors };
  }
}
