import { TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';

/** Shows `search`, except while the user is typing another. */
export function SearchBox({ search, onSearch }: { search: string; onSearch: (text: string) => void }): ReactNode {
  const [draft, setDraft] = useState<string>();
  const submitSoon = useDebouncedCallback((text: string) => {
    onSearch(text);
    setDraft(undefined);
  }, 250);
  return (
    <TextInput
      type="search"
      aria-label="Search streams"
      placeholder="Search by group or name"
      w={280}
      maxLength={200}
      value={draft ?? search}
      onChange={({ currentTarget: { value } }) => {
        setDraft(value);
        submitSoon(value);
      }}
    />
  );
}
