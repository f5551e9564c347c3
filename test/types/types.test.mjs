import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { codeBlocks } from '../support/examples.mjs';

it("compiles the type tests and the README's code under strict", () => {
  rmSync('test/types/.tmp', { recursive: true, force: true });
  mkdirSync('test/types/.tmp');
  const blocks = codeBlocks('README.md', 'ts');
  expect(blocks).not.toEqual([]);
  for (const [index, code] of blocks.entries()) writeFileSync(`test/types/.tmp/readme-${index}.mts`, code);

  const tsc = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'test/types'], {
    encoding: 'utf8',
  });
  expect([tsc.stdout, tsc.status]).toEqual(['', 0]);
}, 180_000);
