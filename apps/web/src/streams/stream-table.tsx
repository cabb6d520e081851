import { Anchor, Skeleton, Table, Text } from '@mantine/core';
import { useInViewport } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Stream } from '../api/types';
import { useAuditSummary } from '../audit/queries';
import { VerdictBadge } from '../audit/verdict';
import { CountCell } from '../ui/count-cell';
import { type Column, DataTable } from '../ui/data-table';
import { StateBadge } from './state-badge';

const COLUMNS: Column[] = [
  { title: 'Stream' },
  { title: 'State', width: '9rem' },
  { title: 'Sinks', width: '20%' },
  { title: 'Received, last day', numeric: true, width: '10rem' },
  { title: 'Rejected', numeric: true, width: '7rem' },
  { title: 'Verdict', width: '8rem' },
];

export function StreamTable({ streams }: { streams: readonly Stream[] }): ReactNode {
  return (
    <DataTable columns={COLUMNS}>
      {streams.map((stream) => (
        <StreamRow key={stream.id} stream={stream} />
      ))}
    </DataTable>
  );
}

function StreamRow({ stream }: { stream: Stream }): ReactNode {
  const { group, name, description, status } = stream;
  const { ref, inViewport } = useInViewport<HTMLTableRowElement>();
  const audit = useAuditSummary({ group, stream: name }, inViewport);
  const [problem] = status.problems;
  return (
    <Table.Tr ref={ref} h={56}>
      <Table.Td style={{ overflowWrap: 'anywhere' }}>
        <Anchor component={Link} to={`/streams/${group}/${name}`} inherit fw={600}>
          {group}/{name}
        </Anchor>
        <Text size="xs" c={problem === undefined ? 'dimmed' : 'red'} lineClamp={2}>
          {problem ?? description}
        </Text>
      </Table.Td>
      <Table.Td>
        <StateBadge stream={stream} />
      </Table.Td>
      <Table.Td style={{ overflowWrap: 'anywhere' }}>{status.sinks.map((sink) => sink.name).join(', ')}</Table.Td>
      {audit.isSuccess ? (
        <>
          <CountCell count={audit.data.received} />
          <CountCell count={Math.max(...audit.data.sinks.map((sink) => sink.rejected))} color="red" />
          <Table.Td>
            <VerdictBadge verdict={audit.data.verdict} />
          </Table.Td>
        </>
      ) : (
        <Table.Td colSpan={3} ta="center" c="dimmed" title={audit.error?.message}>
          {audit.isError ? 'The audit gave no answer' : <Skeleton height={16} />}
        </Table.Td>
      )}
    </Table.Tr>
  );
}
