import { Skeleton } from '@mantine/core';
import type { ReactNode } from 'react';

export function Loading({ height }: { height: number }): ReactNode {
  return <Skeleton height={height} role="status" aria-label="Loading" />;
}
