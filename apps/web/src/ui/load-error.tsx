import { Alert, Button, Group } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { formatTime } from './format';

/** Shows a query's error, if it has one. What loaded earlier stays on the page, so this says how old that is. */
export function LoadError({ what, query }: { what: string; query: UseQueryResult }): ReactNode {
  if (!query.isError) return null;
  const stale = query.data !== undefined;
  return (
    <Alert
      color={stale ? 'yellow' : 'red'}
      title={stale ? `${what} is as of ${formatTime(query.dataUpdatedAt, 'second')}` : `${what} cannot be loaded`}
    >
      <Group justify="space-between">
        {query.error.message}
        <Button variant="default" size="xs" onClick={() => void query.refetch()}>
          Try again
        </Button>
      </Group>
    </Alert>
  );
}
