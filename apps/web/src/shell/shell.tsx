import { Alert, Anchor, Button, Container, Group, Paper, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { NavLink, ScrollRestoration } from 'react-router';
import { useLogOut } from '../session/session';
import { Logo } from './logo';
import { ThemeToggle } from './theme-toggle';

export function Shell({ user, children }: { user: string; children: ReactNode }): ReactNode {
  const logOut = useLogOut();
  return (
    <>
      <Paper component="header" radius={0} style={{ borderWidth: '0 0 1px' }}>
        <Container size="lg">
          <Group h={56} justify="space-between" wrap="nowrap" gap="xs">
            <Group component="nav" gap="lg" wrap="nowrap">
              <Logo />
              <Anchor component={NavLink} to="/streams" size="sm" fw={600}>
                Streams
              </Anchor>
              <Anchor href="/api/docs" size="sm" c="dimmed">
                API
              </Anchor>
            </Group>
            <Group gap="xs" wrap="nowrap">
              <Text size="sm" c="dimmed" visibleFrom="xs">
                {user}
              </Text>
              <ThemeToggle />
              <Button variant="default" size="xs" loading={logOut.isPending} onClick={() => logOut.mutate()}>
                Log out
              </Button>
            </Group>
          </Group>
        </Container>
      </Paper>
      <Container component="main" size="lg" py="lg">
        {logOut.isError && (
          <Alert
            color="red"
            title="You are still logged in"
            mb="md"
            withCloseButton
            closeButtonLabel="Dismiss"
            onClose={logOut.reset}
          >
            {logOut.error.message}
          </Alert>
        )}
        {children}
      </Container>
      <ScrollRestoration />
    </>
  );
}
