import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{src,runtime,fixtures}/**/*.test.ts'],
    // Many tests start whole processes, on machines that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
