import { Paper, Stack, Title } from '@mantine/core';
import type { ReactNode } from 'react';

/** Stands where there is nothing to show, and says why. */
export function Notice({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <Paper p="xl">
      <Stack align="center" gap="sm" fz="sm">
        <Title order={2} maw="100%">
          {title}
        </Title>
        {children}
      </Stack>
    </Paper>
  );
}
