import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Tests see the packages' sources. Those in e2e/ also run the built command.
  ssr: { resolve: { conditions: ['weir-source'] } },
  test: {
    include: ['{apps,packages}/*/test/**/*.test.ts', 'e2e/**/*.test.ts'],
    expect: { requireAssertions: true, poll: { timeout: 60_000, interval: 50 } },
    // Generous, since these only bound a hang. No test measures time.
    testTimeout: 180_000,
    hookTimeout: 600_000,
    maxWorkers: 2,
  },
});
