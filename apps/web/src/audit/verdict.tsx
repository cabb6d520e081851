import { Badge, type MantineColor, type MantineSize } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Verdict } from '../api/types';

export const VERDICTS: Record<Verdict, { label: string; color: MantineColor; meaning: string }> = {
  balanced: { label: 'Balanced', color: 'teal', meaning: 'Every record is accounted for.' },
  in_flight: { label: 'In flight', color: 'blue', meaning: 'Nothing is lost. Some records are still on their way.' },
  duplicated: { label: 'Duplicated', color: 'orange', meaning: 'A sink has taken some records more than once.' },
  missing: { label: 'Missing', color: 'red', meaning: 'Some records are in no sender, queue or sink.' },
};

export function VerdictBadge({ verdict, size }: { verdict: Verdict; size?: MantineSize }): ReactNode {
  const { label, color, meaning } = VERDICTS[verdict];
  return (
    <Badge color={color} size={size} title={meaning}>
      {label}
    </Badge>
  );
}
