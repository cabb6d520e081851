import { readdir, readFile, rm, truncate, writeFile } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Json, RecordBatch } from '@weir/core';
import { DiskChannel, type DiskChannelOptions, runPipeline } from '@weir/engine';
import { tempFolder, until } from '@weir/testing';
import { expect, test } from 'vitest';
import { batchOf, listSource, memorySink, pipelineOf, recordingLogger, textsOf } from './support.js';

const LAST = 'the last';

/** A channel's folder. Each call opens the channel anew, as a restart does. */
async function channelFolder(options: Partial<DiskChannelOptions> = {}) {
  const folder = await tempFolder();
  const log = recordingLogger();
  const open = () => DiskChannel.open(folder.path, { maxBytes: 1e9, log, ...options });
  let cursor: Json | undefined;
  async function append(...texts: string[]) {
    const writer = (await open()).openWriter();
    for (const text of texts) {
      await writer.write(batchOf([text], 'origin', 0, 0));
      await writer.checkpoints!.commit(new Map([['last', text]]));
    }
    await writer.close();
  }
  /** Reads and acknowledges all that is new. A marker shows where that ends. */
  async function drain() {
    await append(LAST);
    const reader = (await open()).openReader();
    const texts: string[] = [];
    for await (const piece of reader.read({ id: 'channel' }, cursor, new AbortController().signal)) {
      await reader.acknowledge!('channel', (cursor = piece.cursor));
      texts.push(...(piece.batch === undefined ? [] : textsOf(piece.batch)));
      if (texts.at(-1) === LAST) break;
    }
    return texts.slice(0, -1);
  }
  const segments = async () =>
    (await readdir(folder.path)).filter((name) => name.endsWith('.segment')).map((name) => folder.at(name));
  return { ...folder, log, open, append, drain, segments };
}

async function overwrite(path: string, text: string) {
  const bytes = await readFile(path);
  bytes[bytes.lastIndexOf(text)]! ^= 1;
  await writeFile(path, bytes);
}

test('committed batches outlive a restart, and acknowledged ones are not read again', async () => {
  await using channel = await channelFolder();
  await channel.append('a', 'b');
  await channel.append('c');
  expect(await channel.drain()).toEqual(['a', 'b', 'c']);
  await channel.append('d');
  expect(await channel.drain()).toEqual(['d']);
  expect(channel.log.errors).toEqual([]);
});

test.for([[['a']], [[]]])('what was written but not committed is gone after a restart, behind %j', async ([texts]) => {
  await using channel = await channelFolder();
  const writer = (await channel.open()).openWriter();
  for (const text of texts!) await writer.write(batchOf([text]));
  await writer.checkpoints!.commit(new Map());
  await writer.write(batchOf(['uncommitted']));
  await writer.close();
  await channel.open();
  for (const path of await channel.segments()) expect(await readFile(path, 'latin1')).not.toContain('uncommitted');
  expect(await channel.drain()).toEqual(texts);
  expect(channel.log.errors).toEqual([]);
});

test.for([
  ['in its last record', (bytes: Buffer) => bytes.length - 3, ['a', 'b']],
  ['between two records', (bytes: Buffer) => 4 + bytes.readUInt32BE(0), ['a']],
] as const)('a segment cut short %s gives its whole records, and the damage is reported', async ([, cut, left]) => {
  await using channel = await channelFolder();
  await channel.append('a', 'b', 'c');
  await channel.append('d');
  const [path] = await channel.segments();
  await truncate(path!, cut(await readFile(path!)));
  expect(await channel.drain()).toEqual([...left, 'd']);
  expect(channel.log.errors).toEqual([expect.stringContaining(`of ${path} are damaged`)]);
});

test('a damaged batch is reported, and its neighbours arrive', async () => {
  await using channel = await channelFolder();
  await channel.append('first', 'second', 'third');
  await overwrite((await channel.segments())[0]!, 'second');
  expect(await channel.drain()).toEqual(['first', 'third']);
  expect(channel.log.errors).toHaveLength(1);
});

test('a segment that is deleted before it is read is reported', async () => {
  await using channel = await channelFolder({ segmentBytes: 1 });
  await channel.append('a', 'b', 'c');
  const [, path] = await channel.segments();
  await rm(path!);
  expect(await channel.drain()).toEqual(['a', 'c']);
  expect(channel.log.errors).toEqual([expect.stringContaining(path!)]);
});

test('acknowledged segments are removed, and a cursor into a deleted one moves on to the next', async () => {
  await using channel = await channelFolder({ segmentBytes: 1 });
  await channel.append('a', 'b', 'c');
  await channel.drain();
  const left = await channel.segments();
  expect(left).toHaveLength(1);
  await rm(left[0]!);
  await channel.append('d');
  expect(await channel.drain()).toEqual(['d']);
  expect(channel.log.errors).toEqual([]);
});

test('new batches are read after the checkpoints are lost, although the reader is further on', async () => {
  await using channel = await channelFolder({ segmentBytes: 1 });
  await channel.append('a', 'b', 'c');
  await channel.drain();
  await rm(channel.at('checkpoints'));
  await channel.open();
  await channel.append('d', 'e', 'f', 'g', 'h');
  expect(await channel.drain()).toEqual(['d', 'e', 'f', 'g', 'h']);
});

test('a batch that could not be read back is refused', async () => {
  await using channel = await channelFolder();
  const writer = (await channel.open()).openWriter();
  await expect(writer.write(batchOf(['x'.repeat(33 * 1024 * 1024)]))).rejects.toMatchObject({ code: 'too_large' });
  await writer.close();
});

test('a full channel holds its writer until the reader acknowledges, or the writer is closed', async () => {
  await using folder = await channelFolder({ maxBytes: 10 });
  await folder.append('a');
  const channel = await folder.open();
  const [writer, reader] = [channel.openWriter(), channel.openReader()];
  const writing = writer.write(batchOf(['b']));
  for await (const { cursor } of reader.read({ id: 'channel' }, undefined, new AbortController().signal)) {
    expect(await Promise.race([writing, nextTurn('waiting')])).toBe('waiting');
    expect(await folder.segments()).toHaveLength(1);
    await reader.acknowledge!('channel', cursor);
    break;
  }
  await writing;
  await writer.checkpoints!.commit(new Map());
  await Promise.all([expect(writer.write(batchOf(['c']))).rejects.toThrow('aborted'), writer.close()]);
});

test('two pipelines pass everything through a small channel once and in order, while both are restarted', async () => {
  await using folder = await channelFolder({ maxBytes: 600, segmentBytes: 400 });
  const [source, sink] = [listSource<RecordBatch>({ a: [] }, { unbounded: true }), memorySink()];
  const texts = Array.from({ length: 60 }, (_, n) => `record ${n}`);
  for (const round of [0, 1, 2]) {
    const [channel, stop] = [await folder.open(), new AbortController()];
    const pipelines = [
      pipelineOf({ sources: [source], sink: { name: 'channel', open: () => channel.openWriter() } }),
      pipelineOf({ sources: [{ name: 'channel', open: () => channel.openReader() }], sink }),
    ];
    const runs = pipelines.map((pipeline) => runPipeline(pipeline, { signal: stop.signal, stopGraceMs: 1000 }));
    for (let n = 20 * round; n < 20 * round + 20; n++)
      source.add('a', await nextTurn(batchOf([texts[n]!], 'origin', n)));
    await until('enough has arrived', () => sink.committed.length >= (round === 2 ? 60 : 20 * round + 1));
    stop.abort();
    await Promise.all(runs);
  }
  expect(sink.committed.flatMap(textsOf)).toEqual(texts);
  expect(folder.log.errors).toEqual([]);
});
