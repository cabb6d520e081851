import { useMutation, type UseMutationResult, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { useNavigate } from 'react-router';
import { api, dataOf, hasStatus } from '../api/client';
import { SESSION_KEY, setSession } from '../api/query-client';
import type { Login, Principal } from '../api/types';

/** The session's own cookie is HttpOnly. The manager sets this one beside it, for as long. */
const LOGGED_IN_COOKIE = 'weir_logged_in=1';

function nullIfLoggedOut(error: unknown): null {
  if (hasStatus(error, 401)) return null;
  throw error;
}

/** Who is logged in, or null. */
export function useSession(): UseQueryResult<Principal | null> {
  return useQuery({
    queryKey: SESSION_KEY,
    queryFn: () =>
      document.cookie.includes(LOGGED_IN_COOKIE) ? dataOf(api.GET('/api/v1/session')).catch(nullIfLoggedOut) : null,
    // Any other call finds out when it has ended.
    staleTime: Infinity,
  });
}

export function useLogIn(): UseMutationResult<Principal, Error, Login> {
  return useMutation({
    mutationFn: (body: Login) => dataOf(api.POST('/api/v1/login', { body })),
    onSuccess: setSession,
    // Its variables hold the password.
    gcTime: 0,
  });
}

export function useLogOut(): UseMutationResult<unknown, Error, void> {
  const navigate = useNavigate();
  return useMutation({
    mutationFn: () => dataOf(api.POST('/api/v1/logout')).catch(nullIfLoggedOut),
    async onSuccess() {
      setSession(null);
      // Unlike an expiry, this leaves no page to come back to.
      await navigate('/login', { flushSync: true });
    },
  });
}
