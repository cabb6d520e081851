import { Anchor, Group, Stack, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, Navigate, useSearchParams } from 'react-router';
import { LoadError } from '../ui/load-error';
import { Loading } from '../ui/loading';
import { Notice } from '../ui/notice';
import { PageTitle } from '../ui/page-title';
import { Pager } from '../ui/pager';
import { FirstStream } from './first-stream';
import { PAGE_SIZE, useStreams } from './queries';
import { SearchBox } from './search-box';
import { StreamTable } from './stream-table';

function listQuery(search: string, page: number): URLSearchParams {
  return new URLSearchParams({ ...(search !== '' && { search }), ...(page > 1 && { page: String(page) }) });
}

export function StreamListPage(): ReactNode {
  const [params, setParams] = useSearchParams();
  const search = params.get('search') ?? '';
  const page = Number(/^[1-9]\d{0,8}$/.exec(params.get('page') ?? '')?.[0] ?? 1);
  const streams = useStreams(search.trim(), page);
  const { items = [], total = 0 } = streams.data ?? {};
  const settled = streams.isSuccess && !streams.isPlaceholderData;
  const lastPage = Math.max(1, Math.ceil(total / PAGE_SIZE));
  if (settled && page > lastPage) return <Navigate to={{ search: listQuery(search, lastPage).toString() }} replace />;

  return (
    <Stack>
      <PageTitle>Streams</PageTitle>
      <Group justify="space-between">
        <Title>Streams</Title>
        {/* The URL must have the text before the box lets go of its draft, or a key stroke could be lost. */}
        <SearchBox
          search={search}
          onSearch={(text) => setParams(listQuery(text, 1), { replace: true, flushSync: true })}
        />
      </Group>
      <LoadError what="The list" query={streams} />
      {items.length === 0 && !settled && !streams.isError && <Loading height={160} />}
      {items.length > 0 && <StreamTable streams={items} />}
      {settled && total === 0 && (search.trim() === '' ? <FirstStream /> : <NoMatch search={search} />)}
      <Pager page={page} size={PAGE_SIZE} total={total} onChange={(next) => setParams(listQuery(search, next))} />
    </Stack>
  );
}

function NoMatch({ search }: { search: string }): ReactNode {
  return (
    <Notice title={`No stream matches “${search}”`}>
      <Anchor component={Link} to="/streams" inherit>
        See all streams
      </Anchor>
    </Notice>
  );
}
