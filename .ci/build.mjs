// Builds the types, a stub for each entry point, and two bundles. The main one has all that any error needs, and the
// presets. Parsing is most of the load time, so the rest is in a second, where each file runs when it is first needed.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix, relative } from 'node:path';
import { build } from 'esbuild';

const { main, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const PRESETS = 'src/presets/index.ts';
const REST = './dist/src/rest.cjs';
/** Under this key the main bundle lends its files to the other, so that there is one copy of every class. */
const FILES = "Symbol.for('error-negotiator.files')";

rmSync('dist', { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--emitDeclarationOnly'], { stdio: 'inherit' });

const sourceOf = (file) => file.replace('./dist/', '').replace(/js$/, 'ts');
const entries = Object.entries(exports)
  .filter(([, target]) => typeof target === 'object')
  .map(([path, target]) => ({
    name: path.slice(2),
    required: (target.require ?? target).default,
    imported: target.import?.default,
  }));

// What each source file imports and exports.
const sources = ['src', 'sails-hooks']
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file.replaceAll('\\', '/')}`),
  )
  .filter((file) => /\.[cm]?ts$/.test(file));
const { metafile } = await build({
  entryPoints: sources,
  outdir: '.',
  entryNames: '[hash]-[name]',
  format: 'esm',
  metafile: true,
  write: false,
  logLevel: 'error',
});
const graph = Object.fromEntries(
  Object.values(metafile.outputs).map((output) => [output.entryPoint, output]),
);
const fileAt = (importer, path) => `${posix.join(posix.dirname(importer), path)}.ts`;
const importsOf = (file) =>
  graph[file].imports
    .filter((each) => each.kind === 'import-statement' && each.path[0] === '.')
    .map(({ path }) => fileAt(file, path));

const inMain = new Set([...importsOf(sourceOf(main)), PRESETS]);
for (const file of inMain) for (const next of importsOf(file)) inMain.add(next);
const lazily = [...inMain].flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(/require\('(\.[^']*)'\)/g)].map(([, path]) => fileAt(file, path)),
);
const inRest = [
  ...lazily,
  ...entries.filter(({ name }) => name).map(({ required }) => sourceOf(required)),
].filter((file) => !inMain.has(file));

/** `standIn` gives the code for a file that the other bundle has. */
function bundle(outfile, contents, isElsewhere, standIn) {
  const setup = ({ onResolve, onLoad }) => {
    onResolve({ filter: /^\.\/(?:index|rest)\.cjs$/ }, () => ({ external: true }));
    onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const file = `${posix.join(relative('.', resolveDir).replaceAll('\\', '/'), path)}.ts`;
      return isElsewhere(file) ? { path: file, namespace: 'elsewhere' } : undefined;
    });
    onLoad({ filter: /./, namespace: 'elsewhere' }, ({ path }) => ({ contents: standIn(path) }));
  };
  return build({
    stdin: {
      contents,
      loader: 'ts',
      resolveDir: 'src',
      sourcefile: outfile === main ? 'index.cts' : 'rest.cts',
    },
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    sourcemap: true,
    banner: { js: "'use strict';" },
    plugins: [{ name: 'elsewhere', setup }],
    logLevel: 'warning',
  });
}

const pathTo = (file) => `../${file.replace(/\.ts$/, '')}`;
const borrowed = sources.filter((file) => !inMain.has(file)).flatMap((file) => importsOf(file));
const lent = [...inMain]
  .filter((file) => file === PRESETS || borrowed.includes(file))
  .map((file, index) => {
    const names = (between) => graph[file].exports.map((name) => `${name}${between}${name}$${index}`);
    return {
      load: `import { ${names(' as ')} } from '${pathTo(file)}';`,
      entry: `'${file}': { ${names(': ')} }`,
    };
  });
await bundle(
  main,
  `${readFileSync(sourceOf(main), 'utf8')}${lent.map(({ load }) => load).join('\n')}
  Object.defineProperty(createErrorHandler, ${FILES}, { value: { ${lent.map(({ entry }) => entry)} } });`,
  (file) => inRest.includes(file),
  (file) => `module.exports = require('./rest.cjs')['${file}']();`,
);
await bundle(
  REST,
  `module.exports = { ${inRest.map((file) => `'${file}': () => require('${pathTo(file)}')`)} };`,
  (file) => inMain.has(file),
  (file) => `export const { ${graph[file].exports} } = require('./index.cjs')[${FILES}]['${file}'];`,
);

const write = (file, ...lines) => writeFileSync(file, `${lines.join('\n')}\n`);
const namesIn = (file) => graph[sourceOf(file)].exports.filter((name) => name !== 'default');

for (const { name, required, imported } of entries) {
  if (imported) {
    const named = namesIn(imported).map((each) => `export const ${each} = entry.${each};`);
    write(imported, "import entry from './index.cjs';", ...named, 'export default entry.default ?? entry;');
  }
  if (!name) continue;

  const file = sourceOf(required);
  const from = (bundled) => `require('${posix.relative(posix.dirname(required), bundled)}')`;
  const load = inMain.has(file) ? `${from(main)}[${FILES}]['${file}']` : `${from(REST)}['${file}']()`;
  if (imported) write(required, `module.exports = ${load};`);
  else {
    // Spelt out, which is how Node finds the names for `import`.
    const members = namesIn(required).map((each) => `exports.${each} = entry.${each};`);
    write(
      required,
      `const entry = ${load};`,
      "Object.defineProperty(exports, '__esModule', { value: true });",
      ...members,
    );
  }
  // For tools that ignore `exports`.
  write(`${name}.js`, `module.exports = require('${required}');`);
}
