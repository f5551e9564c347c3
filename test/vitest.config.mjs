// The configuration of `npm test`, which runs every test outside `full/`.
import { availableParallelism } from 'node:os';
import { configDefaults, defineConfig } from 'vitest/config';

/** The settings of every project, here and in `full/`. */
export const SHARED = {
  // Tests import the built package by name, and Node loads it as it does for users. Node also loads the manual's code,
  // and each version of a framework.
  server: { deps: { external: [/\/dist\//, /\/\.tmp\//, /\/load\.mjs$/, /\/peers\.mjs$/] } },
  // These limits only end a test that hangs, so they are far above what a busy machine needs.
  testTimeout: 300_000,
  hookTimeout: 300_000,
};

/** Vitest would leave one core idle, which on two cores doubles the time. */
export const MAX_WORKERS = Math.max(2, availableParallelism() - 1);

const pointToTheRest = {
  onInit: () => process.once('exit', () => console.log('`npm run test:all` runs the rest of the tests.')),
};

export default defineConfig({
  root: import.meta.dirname,
  test: {
    ...SHARED,
    maxWorkers: MAX_WORKERS,
    include: ['**/*.test.mjs'],
    exclude: [...configDefaults.exclude, 'full/**'],
    reporters: ['default', pointToTheRest],
  },
});
