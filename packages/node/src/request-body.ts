import type { IncomingMessage } from 'node:http';
import { createGunzip } from 'node:zlib';
import { HttpError } from '@weir/protocol';

/** A sender that falls silent must not keep the room that was reserved for it. */
const SILENCE_MS = 10_000;

/** Reads a body, inflated. What the headers alone rule out is thrown at once, before any of it is read. */
export function readBody(request: IncomingMessage, maxBytes: number, take?: (bytes: number) => void): Promise<Buffer> {
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (encoding !== 'identity' && encoding !== 'gzip') {
    throw new HttpError(415, 'bad_encoding', 'The only Content-Encoding that is understood is gzip.');
  }
  let reserved = 0;
  const growTo = (bytes: number): void => {
    if (bytes > maxBytes) {
      throw new HttpError(
        413,
        'too_large',
        `The body, once inflated, may have at most ${maxBytes} bytes. Send it in parts.`,
      );
    }
    if (bytes > reserved) take?.(bytes - reserved);
    reserved = Math.max(reserved, bytes);
  };
  // Room for a stated length is taken up front, so that large requests cannot each get half and all be refused.
  growTo(Number(request.headers['content-length'] ?? 0));

  const gunzip = encoding === 'gzip' ? createGunzip({ chunkSize: 64 * 1024 }) : undefined;
  const source = gunzip === undefined ? request : request.pipe(gunzip);
  const whole = gunzip === undefined && reserved > 0 ? Buffer.allocUnsafe(reserved) : undefined;
  const chunks: Buffer[] = [];
  let bytes = 0;
  return new Promise((resolve, reject) => {
    const silence = setTimeout(() => {
      fail(new HttpError(408, 'stalled', `Nothing of the body arrived for ${SILENCE_MS / 1000} s. Send it again.`));
    }, SILENCE_MS);
    const fail = (error: Error): void => {
      clearTimeout(silence);
      source.removeAllListeners('data');
      request.unpipe();
      gunzip?.destroy();
      chunks.length = 0;
      reject(error);
    };
    source.on('data', (chunk: Buffer) => {
      try {
        silence.refresh();
        growTo(bytes + chunk.length);
        if (whole === undefined) chunks.push(chunk);
        else chunk.copy(whole, bytes);
        bytes += chunk.length;
      } catch (error) {
        fail(error as Error);
      }
    });
    source.on('end', () => {
      clearTimeout(silence);
      resolve(whole?.subarray(0, bytes) ?? Buffer.concat(chunks.splice(0)));
    });
    gunzip?.on('error', (error) => {
      fail(new HttpError(400, 'bad_gzip', `The body is not valid gzip: ${error.message}.`));
    });
    request.on('error', () => {
      fail(new HttpError(400, 'cut_short', 'The request ended before its body did.'));
    });
  });
}
