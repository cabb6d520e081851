import { type MantineColor, Table } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount } from './format';

/** Zeros are dimmed, so that the eye finds the rest. */
export function CountCell({ count, color }: { count: number; color?: MantineColor }): ReactNode {
  return (
    <Table.Td ta="right" c={count === 0 ? 'dimmed' : color}>
      {formatCount(count)}
    </Table.Td>
  );
}
