// `npm run compare -- <commit>` prints how the working tree differs from that commit. A second argument, such as
// `status`, lists every error behind the differences that match it.
import { execFileSync, execSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { startVitest } from 'vitest/node';
import { configFor } from '../vitest.config.mjs';

const [commit, word] = process.argv.slice(2);
if (!commit) throw new Error('Name a commit, as in: npm run compare -- main');

const temp = mkdtempSync(join(tmpdir(), 'error-negotiator-compare-'));
try {
  const [folder, reports] = [join(temp, 'build'), join(temp, 'reports')];
  for (const each of [folder, reports]) mkdirSync(each);
  const archive = execFileSync('git', ['archive', commit], { maxBuffer: Infinity });
  execFileSync('tar', ['-x', '-C', folder], { input: archive });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  execSync('npm run --silent build', { cwd: folder, stdio: 'inherit' });

  process.env.NO_DEPRECATION = 'http-errors';
  // It runs through Vitest, because the corpus uses the tests' servers.
  const config = await configFor(['full/compare/compare.mjs']);
  const options = {
    run: true,
    silent: true,
    reporters: 'dot',
    provide: { compare: { commit, folder, reports, word } },
  };
  await startVitest('test', [], { ...options, root: config.root, config: false }, config);
  for (const name of readdirSync(reports))
    console.log(`With the ${name} libraries:\n\n${readFileSync(join(reports, name), 'utf8')}\n`);
} finally {
  rmSync(temp, { recursive: true, force: true });
}
