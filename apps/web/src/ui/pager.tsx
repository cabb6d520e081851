import { Group, Pagination, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount } from './format';

interface PagerProps {
  /** From 1. */
  readonly page: number;
  readonly size: number;
  readonly total: number;
  readonly onChange: (page: number) => void;
}

export function Pager({ page, size, total, onChange }: PagerProps): ReactNode {
  if (total <= size) return null;
  return (
    <Group justify="space-between">
      <Text size="sm" c="dimmed">
        {formatCount((page - 1) * size + 1)}–{formatCount(Math.min(page * size, total))} of {formatCount(total)}
      </Text>
      <Pagination
        size="sm"
        total={Math.ceil(total / size)}
        value={page}
        onChange={onChange}
        getItemProps={(number) => ({ 'aria-label': `Page ${number}` })}
        getControlProps={(control) => ({ 'aria-label': `Go to the ${control} page` })}
      />
    </Group>
  );
}
