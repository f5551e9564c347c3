// The Vitest project that runs the same test files again, with this package's libraries in place of the usual ones.
// Vitest bundles this file into its configuration on Node 20 too, where a named import of `globSync` would fail.
import fs from 'node:fs';
import { dirname, join, relative } from 'node:path';

const TESTS = join(import.meta.dirname, '../../..');
const MANIFEST = join(import.meta.dirname, 'package.json');
const NAMES = Object.keys(JSON.parse(fs.readFileSync(MANIFEST, 'utf8')).devDependencies);
const isNewest = (id) => NAMES.some((name) => id === name || id.startsWith(`${name}/`));

/** Whether the file names one of the libraries, or imports a file that does. */
function usesNewest(file, seen = new Set()) {
  if (seen.has(file)) return false;
  seen.add(file);
  const imports = fs.readFileSync(file, 'utf8').matchAll(/(?:from |import\(|load\()'([^']+)'/g);
  return [...imports].some(([, id]) =>
    id.endsWith('.mjs') ? usesNewest(join(dirname(file), id), seen) : isNewest(id),
  );
}

const resolver = {
  name: 'the newest libraries',
  enforce: 'pre',
  resolveId(id, importer, options) {
    return isNewest(id) ? this.resolve(id, MANIFEST, { ...options, skipSelf: true }) : undefined;
  },
};

/** Of the files that match `patterns`, it runs only those to which the newest libraries make a difference. */
export function newestProject(patterns) {
  const files = fs
    .globSync(patterns, { cwd: TESTS, exclude: ['**/node_modules'] })
    .map((file) => join(TESTS, file));
  return {
    plugins: [resolver],
    test: {
      name: 'newest',
      include: files
        .filter((file) => usesNewest(file))
        .map((file) => relative(TESTS, file).replaceAll('\\', '/')),
      setupFiles: 'full/versions/newest/peers.mjs',
      provide: { newest: { folder: import.meta.dirname, names: NAMES } },
    },
  };
}
