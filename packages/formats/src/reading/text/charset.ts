import { isAscii, isUtf8 } from 'node:buffer';
import type { ByteFile } from '../../containers/container.js';
import { fileError } from '../file-error.js';
import { BLOCK_BYTES, firstBytes, unpackedBlocks } from './blocks.js';

const MARKS = { 'utf-8': [0xef, 0xbb, 0xbf], 'utf-16le': [0xff, 0xfe], 'utf-16be': [0xfe, 0xff] };
const SAMPLE_BYTES = 64 * 1024;
/** Unpacking costs too much to do twice for a file that is most likely ASCII to its end. */
const MOST_UNPACKED_BYTES = 32 * 1024 * 1024;
const LEAST_CONFIDENCE = 30;
const CLEAR_LEAD = 1.2;

/** Marks of a wrong guess: unassigned bytes, a symbol inside a word, or a word of nothing but accented letters. */
const NOT_WESTERN = /[\x80-\x9f]|[a-z][£¥¦¨¯³¹¼½¾¿±¶¸×÷][a-z]|[¡-ÿ]{4}|(?<![a-z])[À-ÿ]{3}(?![a-z])/i;

/** The encoding of a file's text. A byte order mark wins over `given`. */
export async function findCharset(file: ByteFile, gzip: boolean, given: string | undefined): Promise<string> {
  const start = await firstBytes(unpackedBlocks(file, gzip, 4096), 4096);
  const marked = Object.entries(MARKS).find(([, mark]) => mark.every((byte, i) => start[i] === byte));
  if (marked !== undefined) return marked[0];
  if (given !== undefined && given.toLowerCase() !== 'utf-16') return new TextDecoder(given).encoding;
  const utf16 = utf16Order(start) ?? (given && 'utf-16le');
  if (utf16 !== undefined) return utf16;
  const sample = await firstUnlikeAscii(file, gzip);
  return isMostlyUtf8(sample) ? 'utf-8' : legacyCharset(file, sample);
}

/** Delimiters, digits and line breaks have a zero byte in UTF-16, always on the same side. */
function utf16Order(start: Buffer): string | undefined {
  let [even, odd] = [0, 0];
  start.forEach((byte, i) => {
    if (byte === 0 && i % 2 === 0) even++;
    else if (byte === 0) odd++;
  });
  const most = Math.max(even, odd);
  if (most < Math.max(2, start.length / 12) || most < 4 * Math.min(even, odd)) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** The text from the first byte on that is not ASCII, however late that comes. */
async function firstUnlikeAscii(file: ByteFile, gzip: boolean): Promise<Buffer> {
  let sample = Buffer.alloc(0);
  let passed = 0;
  for await (const { bytes } of unpackedBlocks(file, gzip, 4 * BLOCK_BYTES)) {
    if (sample.length > 0) sample = Buffer.concat([sample, bytes]);
    else if (!isAscii(bytes)) {
      const first = bytes.findIndex((byte) => byte > 0x7f);
      sample = Buffer.from(bytes.subarray(Math.max(0, first - 16)));
    } else if (gzip && (passed += bytes.length) > MOST_UNPACKED_BYTES) break;
    if (sample.length >= SAMPLE_BYTES) break;
  }
  return sample.subarray(0, SAMPLE_BYTES);
}

/** A few broken bytes make bad records, not another encoding. */
function isMostlyUtf8(sample: Buffer): boolean {
  if (isUtf8(sample)) return true;
  const text = new TextDecoder().decode(sample, { stream: true });
  const broken = text.split('\ufffd').length - 1;
  return text.replace(/[\0-\x7f\ufffd]+/g, '').length >= broken * (broken > 2 ? 2 : 1);
}

async function legacyCharset(file: ByteFile, sample: Buffer): Promise<string> {
  const western = new TextDecoder('windows-1252').decode(sample, { stream: true });
  if (!NOT_WESTERN.test(western)) return 'windows-1252';
  // Numbers and English names around them would drown the words that tell.
  const words = sample.toString('latin1').match(/[@-~\x80-\xff]+/g) ?? [];
  const telling = Buffer.from(` ${words.filter((word) => /[\x80-\xff]/.test(word)).join(' ')} `, 'latin1');
  const { analyse } = await import('chardet');
  const guesses = analyse(telling).flatMap(({ name, confidence }) => {
    const charset = readerOf(name, sample);
    return charset === undefined ? [] : [{ charset, confidence }];
  });
  const [best] = guesses;
  const rival = guesses.find(({ charset }) => charset !== best?.charset)?.confidence ?? 0;
  if (best !== undefined && best.confidence >= Math.max(LEAST_CONFIDENCE, CLEAR_LEAD * rival)) return best.charset;
  throw fileError(file.name, {
    code: 'unknown_encoding',
    problem: 'The text is not UTF-8, and does not show which encoding it has.',
    fix: "Set the format's charset, such as windows-1252, windows-1250, windows-1251, shift_jis, gbk or euc-kr.",
  });
}

/** The standard name of an encoding, if Node has it and the sample is valid in it. */
function readerOf(label: string, sample: Buffer): string | undefined {
  try {
    const decoder = new TextDecoder(label, { fatal: true });
    decoder.decode(sample, { stream: true });
    return decoder.encoding.startsWith('utf-') ? undefined : decoder.encoding;
  } catch {
    return undefined;
  }
}
