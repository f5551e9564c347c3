// `node .ci/setup.mjs [folder...]` installs this package and those in the folders, and then builds.
// It installs a package again only if its lockfile has changed, and compiles again only for another version of Node.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { newerNodeNeededBy } from './engines.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));

/** These are the only packages whose install scripts are needed. better-sqlite3 13 comes compiled. */
const NATIVE_MODULES = {
  'test/full': ['better-sqlite3', 'sqlite3'],
  'test/full/versions/newest': ['sqlite3'],
};

// SQLite compiles in a third of the time when it is not optimised.
const env = { CFLAGS: '-O0', CXXFLAGS: '-O0', JOBS: 'max', ...process.env };

// npm must run on this Node and compile against its headers, whichever Node its own settings name.
const pathKey = Object.keys(env).find((key) => key.toUpperCase() === 'PATH');
env[pathKey] = dirname(process.execPath) + delimiter + env[pathKey];
const prefix = dirname(dirname(process.execPath));
const headers = join(prefix, 'include');
if (existsSync(join(headers, 'node/node.h'))) env.npm_config_nodedir = prefix;
// A Node that shares libuv, as conda-forge's does, keeps that header one folder up, where node-gyp does not look.
if (existsSync(join(headers, 'uv.h'))) env.CPATH = [env.CPATH, headers].filter(Boolean).join(delimiter);

// It runs through a shell, because on Windows npm is a script.
const npm = (cwd, command) =>
  spawnSync(`npm ${command}`, { cwd, env, shell: true, stdio: 'inherit' }).status === 0;

/** Runs `action`, unless the file `stamp` says that it has been done for `wanted`. */
function unlessDone(stamp, wanted, action) {
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  rmSync(stamp, { force: true });
  action();
  writeFileSync(stamp, wanted);
}

function install(folder) {
  const cwd = join(root, folder);
  const needed = newerNodeNeededBy(cwd);
  if (needed && folder !== '.')
    return console.log(`Skipping ${folder}, which needs Node ${needed} or later.`);

  const lockfile = createHash('sha256').update(readFileSync(join(cwd, 'package-lock.json')));
  unlessDone(join(cwd, 'node_modules/.installed'), lockfile.digest('hex'), () => {
    if (!npm(cwd, 'ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error')) process.exit(1);
  });

  const names = NATIVE_MODULES[folder];
  if (!names) return;
  unlessDone(join(cwd, 'node_modules/.compiled'), `${process.arch} ${process.versions.modules}`, () => {
    // If this fails, no module for another Node is left, and the tests say that they skip SQLite.
    for (const name of names)
      rmSync(join(cwd, 'node_modules', name, 'build'), { recursive: true, force: true });
    npm(cwd, `rebuild ${names.join(' ')} --loglevel=error`);
  });
}

for (const folder of ['.', ...process.argv.slice(2)]) install(folder);
if (!npm(root, 'run --silent build')) process.exit(1);
