import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/helpers/setup.ts'],
    // Most tests call the real compiler. The limit only ends a hang; it measures nothing.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    minWorkers: 1,
    maxWorkers: '100%',
  },
});
