import { encodeFrame, type Frame, FrameReader, GREETING } from '@weir/protocol';
import { expect, test } from 'vitest';

const none = Buffer.alloc(0);
const FRAMES: Frame[] = [
  { message: { type: 'hello', key: 'id:secret' }, payload: none },
  { message: { type: 'batch', id: 1, stream: '上' }, payload: Buffer.of(0, 255, 10) },
  { message: { type: 'refusal', id: 1, code: 'full', problem: 'It is full.', retry: true }, payload: none },
];
const WIRE = Buffer.concat([GREETING, ...FRAMES.flatMap(({ message, payload }) => encodeFrame(message, payload))]);

function read(...chunks: Buffer[]) {
  const reader = new FrameReader(1000, true);
  const frames: Frame[] = [];
  for (const chunk of chunks) {
    reader.push(chunk);
    for (let frame = reader.next(); frame !== undefined; frame = reader.next()) frames.push(frame);
  }
  return frames;
}

test('frames are the same wherever the stream is cut', () => {
  for (const at of WIRE.keys()) expect(read(WIRE.subarray(0, at), WIRE.subarray(at))).toEqual(FRAMES);
  expect(read(...Array.from(WIRE, (byte) => Buffer.of(byte)))).toEqual(FRAMES);
});

test('a frame is not given before its last byte', () => {
  expect(read(WIRE.subarray(0, -1))).toEqual(FRAMES.slice(0, -1));
});

test('an oversized frame is refused as soon as its length is known', () => {
  expect(() => read(GREETING, Buffer.of(0, 0, 3, 233))).toThrow('1001 bytes, and the limit is 1000. [too_large]');
  expect(read(GREETING, Buffer.of(0, 0, 3, 232))).toEqual([]);
});

test.for(['WEIR\x02', 'GET / HTTP/1.1'])('a client that opens with %j is told which version is spoken', (opening) => {
  expect(() => read(Buffer.from(opening))).toThrow("version 1 of Weir's TCP protocol");
});

test.for([
  ['is empty', '\0\0\0\0'],
  ['is not JSON', '\0\0\0\x05\0\0\0\x01{'],
  ['has an unknown type', '\0\0\0\x10\0\0\0\x0c{"type":"x"}'],
  ['has a message longer than itself', '\0\0\0\x16\0\0\0\x7f{"type":"welcome"}'],
])('a frame that %s is refused', ([, bytes]) => {
  expect(() => read(GREETING, Buffer.from(bytes!))).toThrow('[bad_frame]');
});
