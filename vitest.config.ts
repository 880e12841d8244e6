import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts'],
    setupFiles: ['testing/seed-properties.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
