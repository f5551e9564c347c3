import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Tests name files from the top of the repository, which is where `npm test` runs them.
  root: import.meta.dirname,
  test: {
    include: ['**/*.test.mjs'],
    // Tests import the built package by name, and Node loads it as it does for users. So it does the manual's code,
    // and each version of a framework.
    server: { deps: { external: [/\/dist\//, /\/support\/\.tmp\//, /\/load\.mjs$/] } },
    globalSetup: 'support/servers.mjs',
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
