import { defineConfig } from 'vitest/config';

/** Libraries that are written in their own language are imported as strings, as in the build. */
const sourcesAsText = {
  name: 'sources-as-text',
  transform: (text, id) =>
    /\.(h64|nano|lat)$/.test(id) ? `export default ${JSON.stringify(text)};` : undefined,
};

export default defineConfig({
  plugins: [sourcesAsText],
  test: {
    include: ['{src,runtime,fixtures}/**/*.test.ts'],
    // Many tests start whole processes, on machines that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
