import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { available, createDatabase, urlOf } from '../support/databases.mjs';
import { newest } from '../support/newest.mjs';
import { closedPort } from '../../support/ports.mjs';

const fromNewest = {
  name: 'the newest libraries',
  setup: ({ onResolve, resolve }) =>
    onResolve({ filter: /^[^.]/ }, ({ path, kind, importer }) =>
      importer.endsWith('bundled-app.mjs') && newest.names.includes(path)
        ? resolve(path, { kind, resolveDir: newest.folder })
        : undefined,
    ),
};

it.skipIf(!available.postgres || !available.mariadb)(
  'answers the same when bundled and minified',
  async () => {
    const [source, outfile] = [
      join(import.meta.dirname, 'bundled-app.mjs'),
      join(available.temp, 'bundle.mjs'),
    ];
    await build({
      entryPoints: [source],
      outfile,
      bundle: true,
      minify: true,
      platform: 'node',
      format: 'esm',
      external: ['pg-hstore'],
      plugins: newest ? [fromNewest] : [],
      banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
      logLevel: 'error',
    });
    const databases = [await createDatabase('postgres'), await createDatabase('mariadb')];
    const args = [...databases.map(urlOf), `127.0.0.1:${await closedPort()}`];
    const run = async (file) =>
      JSON.parse((await promisify(execFile)(process.execPath, [file, ...args])).stdout);

    const plain = await run(source);
    expect(Object.keys(plain).filter((name) => plain[name].status === 500)).toEqual(['joseSigning']);
    expect(await run(outfile)).toEqual(plain);
  },
);
