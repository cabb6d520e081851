import { createTheme, type CSSVariablesResolver } from '@mantine/core';

export const theme = createTheme({
  primaryShade: 8,
  defaultRadius: 'md',
  respectReducedMotion: true,
  headings: { fontWeight: '600', sizes: { h1: { fontSize: '1.6rem' }, h2: { fontSize: '1.1rem' } } },
  components: {
    Badge: { defaultProps: { variant: 'light', tt: 'none', fw: 600 } },
    Paper: { defaultProps: { withBorder: true } },
    Table: { defaultProps: { horizontalSpacing: 'md', tabularNums: true } },
  },
});

/** Mantine's own dimmed text is too faint for small print. */
export const cssVariables: CSSVariablesResolver = ({ colors }) => ({
  variables: {},
  light: { '--weir-page': colors.gray[0], '--mantine-color-dimmed': '#646c75' },
  dark: { '--weir-page': colors.dark[8], '--mantine-color-dimmed': '#a0a0a0' },
});
