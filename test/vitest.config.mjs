import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { newerNodeNeededBy } from '../.ci/engines.mjs';

/** Runs the files that match `include`, and where Node is new enough runs them again with the newest libraries. */
export async function configFor(include) {
  const hasNewest = !newerNodeNeededBy(join(import.meta.dirname, 'versions/newest'));
  const projects = [{ test: { name: 'usual', include } }];
  if (hasNewest) projects.push((await import('./versions/newest/project.mjs')).newestProject(include));

  const shared = {
    // Tests import the built package by name, and Node loads it as it does for users. Node also loads the manual's
    // code, and each version of a framework.
    server: { deps: { external: [/\/dist\//, /\/support\/\.tmp\//, /\/load\.mjs$/, /\/peers\.mjs$/] } },
    // These limits only end a test that hangs, so they are far above what a busy machine needs.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  };
  return defineConfig({
    // Tests name files from the top of the repository, which is where `npm test` runs them.
    root: import.meta.dirname,
    test: {
      globalSetup: 'support/servers.mjs',
      projects: projects.map((project) => ({
        ...project,
        root: import.meta.dirname,
        test: { ...shared, ...project.test },
      })),
    },
  });
}

export default configFor(['**/*.test.mjs']);
