import { Code, Paper, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { RejectedRecord, StreamName } from '../api/types';
import { countOf, formatCount, formatTime } from '../ui/format';
import { LoadError } from '../ui/load-error';
import { Loading } from '../ui/loading';
import { Section } from '../ui/section';
import { useLatestRejects } from './queries';

const CHARACTERS_SHOWN = 1000;

export function Rejects({ name }: { name: StreamName }): ReactNode {
  const rejects = useLatestRejects(name);
  return (
    <Section
      title="Rejected records"
      note={rejects.data ? describe(rejects.data.items.length, rejects.data.total) : ''}
    >
      <LoadError what="This list" query={rejects} />
      {rejects.isPending && <Loading height={80} />}
      {rejects.data?.items.map((reject) => (
        <Reject key={`${reject.sink} ${reject.origin} ${reject.position}`} reject={reject} />
      ))}
    </Section>
  );
}

function describe(shown: number, total: number): string {
  if (total === 0) return 'None. A record that cannot be read or written would be kept here, with its reason.';
  const which = shown < total ? `The latest ${shown} of ${formatCount(total)}` : `${formatCount(total)} in all`;
  return `${which}, since the stream was made. Each sink keeps its own.`;
}

function Reject({ reject }: { reject: RejectedRecord }): ReactNode {
  const { record, position, file } = reject;
  const cut = record.length - CHARACTERS_SHOWN;
  const facts = [
    formatTime(reject.log_time, 'second'),
    `sink ${reject.sink}`,
    file === undefined
      ? `record ${formatCount(position)} of ${reject.origin}`
      : `byte ${formatCount(position)} of ${file}`,
    reject.code,
    reject.record_base64 !== undefined && 'not UTF-8',
    cut > 0 && `${countOf(cut, 'more character')} not shown`,
  ];
  return (
    <Paper component="article" px="md" py="sm">
      <Stack gap={6}>
        <Text size="sm">{reject.reason}</Text>
        <Code block style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
          {record.slice(0, CHARACTERS_SHOWN)}
        </Code>
        <Text size="xs" c="dimmed">
          {facts.filter(Boolean).join(' · ')}
        </Text>
      </Stack>
    </Paper>
  );
}
