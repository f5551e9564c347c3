import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { caught } from '../../support/doubles.mjs';

const require = createRequire(import.meta.url);
const subpaths = Object.keys(require('error-negotiator/package.json').exports).map(
  (key) => `error-negotiator${key.slice(1)}`,
);
const printed = (script, ...flags) =>
  execFileSync(process.execPath, [...flags, '-p', script], { encoding: 'utf8' }).trim();

it('loads as one file', () => {
  const script = `require('error-negotiator')({ strictStatus: true, formats: ['problem'] });
    Object.keys(require.cache).filter((file) => !file.includes('node_modules')).length`;
  expect(printed(script)).toBe('1');
});

it('has stack frames that lead to the source, with and without source maps', () => {
  const script = `try { require('error-negotiator')({ debug: 1 }) } catch (error) { error.stack }`;
  expect(printed(script, '--enable-source-maps')).toMatch(/at settleConfig \(.*src.config.settle\.ts:\d+/);
  const [, file, line] = /at settleConfig \((.*):(\d+):\d+\)/.exec(printed(script));
  const above = readFileSync(file, 'utf8').split('\n').slice(0, line);
  expect(above.findLast((text) => text.startsWith('// src/'))).toBe('// src/config/settle.ts');
});

it('keeps the names of its classes, which `constructors` matches', async () => {
  const dispatched = await caught(() => require('error-negotiator/bonfire').dispatchError('400 | x'));
  const classes = [
    require('error-negotiator')(),
    require('error-negotiator/ponds').PublicError,
    dispatched.constructor,
  ];
  expect(classes.map(({ name }) => name)).toEqual(['ErrorHandler', 'PublicError', 'DispatchedError']);
});

it.each(subpaths)("resolves %s for eslint-plugin-import's resolver, which ignores exports", (specifier) => {
  const { found, path } = require('eslint-import-resolver-node').resolve(specifier, import.meta.filename, {});
  expect([found, require(path) === require(specifier)]).toEqual([true, true]);
});

it('has no circle of run-time imports', () => {
  const { inputs } = buildSync({
    entryPoints: [
      'src/index.cts',
      'src/ponds/index.cts',
      'sails-hooks/index.cts',
      ...['presets', 'bonfire', 'openapi', 'sentences'].map((name) => `src/${name}/index.ts`),
    ],
    bundle: true,
    packages: 'external',
    platform: 'node',
    outdir: 'unused',
    write: false,
    metafile: true,
  }).metafile;
  const left = new Set(Object.keys(inputs));
  expect(left.size).toBeGreaterThan(100);
  const isLeaf = (file) => inputs[file].imports.every(({ path }) => !left.has(path));
  for (let leaf; (leaf = [...left].find(isLeaf));) left.delete(leaf);
  expect([...left]).toEqual([]);
});

// One other character makes V8 keep the whole file at two bytes each, which slows loading.
it('has only ASCII in its main file', () => {
  expect(readFileSync('dist/src/index.cjs', 'utf8').match(/[^\n -~]/g)).toBeNull();
});
