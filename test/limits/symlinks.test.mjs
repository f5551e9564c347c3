import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';

it('lets Node follow a symlinked package, as pnpm installs them, after the default log has looked at stdout', () => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'error-negotiator-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'store'));
  for (const file of ['first.js', 'store/late.js']) writeFileSync(join(folder, file), '');
  symlinkSync(join(folder, 'store'), join(folder, 'link'));
  const script = `
    require(process.argv[1] + '/first.js');
    require('error-negotiator')().toReply(new Error('A bug'));
    console.log(require.resolve(process.argv[1] + '/link/late.js'));`;
  // Node's own pipe to a child is a socket, so a shell makes a real one.
  const args = ['-c', '"$0" -e "$1" "$2" | cat', process.execPath, script, folder];
  const printed = execFileSync('sh', args, { encoding: 'utf8' });
  expect(printed.trim().split('\n').at(-1)).toBe(join(folder, 'store/late.js'));
});
