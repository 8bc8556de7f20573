import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The examples import the package by name; they are tested against the source, not a build that may be stale.
  resolve: { alias: { flashtrace: fileURLToPath(new URL('src/index.ts', import.meta.url)) } },
  test: {
    include: ['test/**/*.test.ts', 'docs/examples/*.test.ts'],
    // By default one core is left free, which is half of a small CI machine.
    maxWorkers: availableParallelism(),
    // No test is timed; these only end one that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
