// Builds one file with all the code, a stub for each way into it, and the types.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { buildSync } from 'esbuild';

const require = createRequire(import.meta.url);
const { main, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const ENTRIES = "Symbol.for('error-negotiator.entries')";

const sourceOf = (file) => file.replace('dist/', '').replace(/js$/, 'ts');
const entries = Object.entries(exports)
  .filter(([, target]) => typeof target === 'object')
  .map(([subpath, target]) => ({
    name: subpath.slice(2),
    required: (target.require ?? target).default,
    imported: target.import?.default,
  }));
const subpaths = entries.filter(({ name }) => name);

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '--emitDeclarationOnly'], {
  stdio: 'inherit',
});

// The other entry points hang on the main one, so they share its classes. Each runs when it is first asked for.
const loaders = subpaths.map(({ name, required }) => `${name}: () => require('${sourceOf(required)}')`);
buildSync({
  stdin: {
    contents: `module.exports = Object.defineProperty(require('${sourceOf(main)}'), ${ENTRIES}, { value: { ${loaders} } });`,
    resolveDir: '.',
    sourcefile: 'entries.js',
  },
  outfile: main,
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  sourcemap: true,
  banner: { js: "'use strict';" },
  logLevel: 'warning',
});

const write = (file, ...lines) => writeFileSync(file, `${lines.join('\n')}\n`);

for (const { name, required, imported } of subpaths) {
  const load = `require('${posix.relative(posix.dirname(required), main)}')[${ENTRIES}].${name}()`;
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

for (const { imported } of entries.filter((entry) => entry.imported)) {
  const names = namesIn(imported).filter((each) => each !== 'default');
  const named = names.map((each) => `export const ${each} = entry.${each};`);
  write(imported, "import entry from './index.cjs';", ...named, 'export default entry.default ?? entry;');
}

function namesIn(file) {
  const { metafile } = buildSync({
    entryPoints: [sourceOf(file)],
    format: 'esm',
    metafile: true,
    write: false,
  });
  return Object.values(metafile.outputs)[0].exports;
}
