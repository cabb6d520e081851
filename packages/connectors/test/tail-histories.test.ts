import { copyFile, rename, truncate } from 'node:fs/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asText, numbered, tailOf } from './support/tail-rig.js';

const STEPS = [
  'write 2',
  'write 2',
  'write 200',
  'poll',
  'poll',
  'wait',
  'restart',
  'rename',
  'copy',
  'slow copy',
] as const;
const histories = fc.sample(fc.array(fc.constantFrom(...STEPS), { minLength: 6, maxLength: 14 }), {
  seed: 1,
  numRuns: 100,
});

test.each(histories.map((steps) => [steps.join(', '), steps] as const))(
  'each line comes once through: %s',
  async (_, steps) => {
    const tail = await tailOf('a.log*');
    const written: string[] = [];
    let rotated = 0;
    await tail.append('a.log', '');
    for (const [i, step] of steps.entries()) {
      if (step === 'poll' || step === 'wait') await tail.poll(step === 'wait' ? 20_000 : 200);
      else if (step === 'restart') await tail.stop();
      else if (step === 'write 2' || step === 'write 200') {
        const lines = numbered(`step ${i} line `, step === 'write 2' ? 2 : 200);
        written.push(...lines);
        await tail.append('a.log', asText(lines));
      } else {
        for (let n = rotated++; n > 0; n--) await rename(tail.at(`a.log.${n}`), tail.at(`a.log.${n + 1}`));
        await (step === 'rename' ? rename : copyFile)(tail.at('a.log'), tail.at('a.log.1'));
        if (step === 'slow copy') await tail.poll();
        await (step === 'rename' ? tail.append('a.log', '') : truncate(tail.at('a.log')));
      }
    }
    expect((await tail.settle()).sort()).toEqual(written.sort());
  },
);
