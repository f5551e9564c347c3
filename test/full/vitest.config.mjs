// The configuration of `npm run test:all`, which runs the tests in this folder and those of `npm test`.
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { newerNodeNeededBy } from '../../.ci/engines.mjs';
import { MAX_WORKERS, SHARED } from '../vitest.config.mjs';

const root = join(import.meta.dirname, '..');

/** Runs the files that match `include`, and where Node is new enough runs them again with the newest libraries. */
export async function configFor(include) {
  const hasNewest = !newerNodeNeededBy(join(import.meta.dirname, 'versions/newest'));
  const projects = [{ test: { name: 'usual', include } }];
  if (hasNewest) projects.push((await import('./versions/newest/project.mjs')).newestProject(include));

  return defineConfig({
    root,
    test: {
      globalSetup: 'full/support/servers.mjs',
      maxWorkers: MAX_WORKERS,
      provide: { isFull: true },
      projects: projects.map((project) => ({ ...project, root, test: { ...SHARED, ...project.test } })),
    },
  });
}

export default configFor(['**/*.test.mjs']);
