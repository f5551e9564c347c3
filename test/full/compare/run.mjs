// `npm run compare` judges the working tree against every release from 1.1.0 on.
// `npm run compare -- <commit>` prints how the working tree differs from that commit. A second argument, such as
// `status`, lists every error behind the differences that match it.
import { execFileSync, execSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { startVitest } from 'vitest/node';
import { configFor } from '../vitest.config.mjs';

/** The page for contributors has the only list of releases. 1.0.0 is left out, as the promises about the log came after it. */
function releases() {
  const rows = readFileSync('docs/contributing.md', 'utf8').matchAll(
    /^\| (\d+\.\d+\.\d+) +\| `(\w+)` +\|$/gm,
  );
  return [...rows].map(([, name, commit]) => ({ name, commit })).filter(({ name }) => name !== '1.0.0');
}

function build({ name, commit }, folder) {
  mkdirSync(folder);
  const archive = execFileSync('git', ['archive', commit], { maxBuffer: Infinity });
  execFileSync('tar', ['-x', '-C', folder], { input: archive });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  execSync('npm run --silent build', { cwd: folder, stdio: 'inherit' });
  return { name, folder };
}

const [commit, word] = process.argv.slice(2);
const wanted = commit ? [{ name: commit, commit }] : releases();
if (wanted.length === 0) throw new Error('docs/contributing.md lists no release');

const temp = mkdtempSync(join(tmpdir(), 'error-negotiator-compare-'));
try {
  const builds = wanted.map((each, index) => build(each, join(temp, String(index))));
  const reports = join(temp, 'reports');
  mkdirSync(reports);
  process.env.NO_DEPRECATION = 'http-errors';
  // It runs through Vitest, because the corpus uses the tests' servers.
  const config = await configFor([commit ? 'full/compare/compare.mjs' : 'full/compare/judge.mjs']);
  const options = {
    run: true,
    silent: true,
    reporters: 'dot',
    provide: { compare: { builds, reports, word } },
  };
  await startVitest('test', [], { ...options, root: config.root, config: false }, config);
  for (const name of readdirSync(reports))
    console.log(`With the ${name} libraries:\n\n${readFileSync(join(reports, name), 'utf8')}\n`);
} finally {
  rmSync(temp, { recursive: true, force: true });
}
