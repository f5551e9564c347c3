import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Tests name files from the top of the repository, which is where `npm test` runs them.
  root: import.meta.dirname,
  test: {
    include: ['**/*.test.mjs'],
    // Tests import the built package by name, and Node loads it as it does for users.
    server: { deps: { external: [/\/dist\//] } },
    globalSetup: 'support/servers.mjs',
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
