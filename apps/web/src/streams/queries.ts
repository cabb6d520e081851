import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, dataOf } from '../api/client';
import type { Stream, StreamName } from '../api/types';

export const PAGE_SIZE = 20;
const STATUS_MS = 5000;

export function useStreams(search: string, page: number): UseQueryResult<{ items: Stream[]; total: number }> {
  const query = { search, limit: PAGE_SIZE, offset: (page - 1) * PAGE_SIZE };
  return useQuery({
    queryKey: ['streams', query],
    queryFn: ({ signal }) => dataOf(api.GET('/api/v1/streams', { params: { query }, signal })),
    refetchInterval: STATUS_MS,
    placeholderData: keepPreviousData,
  });
}

export function useStream(path: StreamName): UseQueryResult<Stream> {
  return useQuery({
    queryKey: ['stream', path],
    queryFn: ({ signal }) => dataOf(api.GET('/api/v1/groups/{group}/streams/{stream}', { params: { path }, signal })),
    refetchInterval: STATUS_MS,
  });
}
