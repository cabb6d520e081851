import { QueryCache, QueryClient } from '@tanstack/react-query';
import { ApiError, hasStatus } from './client';
import type { Principal } from './types';

export const SESSION_KEY = ['session'];

export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({
    onError(error) {
      if (hasStatus(error, 401)) setSession(null);
    },
  }),
  defaultOptions: {
    // A manager on this computer or its network is reachable while the browser thinks that it is offline.
    queries: { networkMode: 'always', retry: (failures, error) => failures < 1 && !isRefusal(error) },
    mutations: { networkMode: 'always' },
  },
});

/** Also forgets all that was loaded, which the next user may not be meant to see. */
export function setSession(principal: Principal | null): void {
  queryClient.setQueryData(SESSION_KEY, principal);
  queryClient.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== SESSION_KEY[0] });
}

function isRefusal(error: Error): boolean {
  return error instanceof ApiError && error.status !== undefined && error.status < 500;
}
