// `npm run compare -- <commit>`: builds that commit, and prints how the working tree differs from it.
// A second argument, such as `status`, lists every error behind the differences that match it.
import { execFileSync, execSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { startVitest } from 'vitest/node';

const [commit, word] = process.argv.slice(2);
if (!commit) {
  console.error('Name the commit to compare with: npm run compare -- <commit>');
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), 'error-negotiator-compare-'));
try {
  const archive = execFileSync('git', ['archive', commit], { maxBuffer: Infinity });
  execFileSync('tar', ['-x', '-C', folder], { input: archive });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  execSync('npm run --silent build', { cwd: folder, stdio: 'inherit' });

  process.env.NO_DEPRECATION = 'http-errors';
  // Through Vitest, since the corpus uses the tests' servers.
  const report = join(folder, 'report.txt');
  await startVitest('test', [], {
    config: resolve('test/vitest.config.mjs'),
    include: ['compare/compare.mjs'],
    run: true,
    silent: true,
    reporters: 'dot',
    provide: { compare: { folder, report, word } },
  });
  if (!process.exitCode) console.log(`From ${commit} to the working tree\n\n${readFileSync(report, 'utf8')}`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
