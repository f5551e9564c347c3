// `node .ci/setup.mjs [folder...]` installs this package and those in the folders, each only if its lockfile
// has changed, and then builds.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

// SQLite compiles in a third of the time when it is not optimised.
const env = { CFLAGS: '-O0', CXXFLAGS: '-O0', JOBS: 'max', ...process.env };

// Through a shell, since on Windows npm is a script.
const npm = (cwd, command) =>
  spawnSync(`npm ${command}`, { cwd, env, shell: true, stdio: 'inherit' }).status === 0;

function install(folder) {
  const cwd = join(root, folder);
  const stamp = join(cwd, 'node_modules', '.installed');
  const wanted = createHash('sha256')
    .update(readFileSync(join(cwd, 'package-lock.json')))
    .digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;

  if (!npm(cwd, 'ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error')) process.exit(1);
  // The only install scripts that are needed. If they fail, the tests say that they skip SQLite.
  if (folder === 'test') npm(cwd, 'rebuild better-sqlite3 sqlite3 --loglevel=error');
  writeFileSync(stamp, wanted);
}

for (const folder of ['.', ...process.argv.slice(2)]) install(folder);
if (!npm(root, 'run --silent build')) process.exit(1);
