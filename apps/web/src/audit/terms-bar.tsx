import { Progress } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Term } from './terms';

/** The terms as shares of `whole`. It repeats numbers that stand beside it, so screen readers skip it. */
export function TermsBar({ terms, whole }: { terms: readonly Term[]; whole: number }): ReactNode {
  return (
    <Progress.Root aria-hidden>
      {terms
        .filter(({ count, subtracted }) => count > 0 && !subtracted)
        .map(({ label, count, color }) => (
          // One record in a million must still show.
          <Progress.Section
            key={label}
            value={(100 * count) / Math.max(whole, count)}
            color={`${color}.6`}
            miw={3}
            withAria={false}
          />
        ))}
    </Progress.Root>
  );
}
