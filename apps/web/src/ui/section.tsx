import { Stack, Text, Title } from '@mantine/core';
import { type ReactNode, useId } from 'react';

export function Section({ title, note, children }: { title: string; note: string; children: ReactNode }): ReactNode {
  const id = useId();
  return (
    <Stack component="section" aria-labelledby={id} gap="xs">
      <div>
        <Title order={2} id={id}>
          {title}
        </Title>
        <Text size="sm" c="dimmed">
          {note}
        </Text>
      </div>
      {children}
    </Stack>
  );
}
