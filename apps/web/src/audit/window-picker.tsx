import { SegmentedControl } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSearchParams } from 'react-router';
import { type AuditWindow, isFixed, SPANS } from './window';

const LATEST = Object.entries(SPANS).map(([value, { label }]) => ({ value, label }));
const FIXED = { value: 'fixed', label: 'Chosen period' };

export function WindowPicker({ window }: { window: AuditWindow }): ReactNode {
  const [, setParams] = useSearchParams();
  const fixed = isFixed(window);
  return (
    <SegmentedControl
      aria-label="Time to audit"
      size="xs"
      bd="1px solid var(--mantine-color-default-border)"
      data={fixed ? [FIXED, ...LATEST] : LATEST}
      value={fixed ? FIXED.value : window.by}
      onChange={(by) => setParams({ by })}
    />
  );
}
