import type { ReactNode } from 'react';

/** React moves it into the document's head. */
export function PageTitle({ children }: { children: string }): ReactNode {
  return <title>{`${children} · Weir`}</title>;
}
