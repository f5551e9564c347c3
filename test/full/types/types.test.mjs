import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { codeBlocks, PAGES } from '../../support/examples.mjs';

it("compiles the type tests and the manual's code under strict", () => {
  rmSync('test/full/types/.tmp', { recursive: true, force: true });
  mkdirSync('test/full/types/.tmp');
  const blocks = PAGES.flatMap((page) => codeBlocks(page, 'ts'));
  expect(blocks).not.toEqual([]);
  for (const [index, code] of blocks.entries())
    writeFileSync(`test/full/types/.tmp/manual-${index}.mts`, code);
  // The recipes for Sentry import this one.
  writeFileSync(
    'test/full/types/.tmp/sentry.ts',
    blocks.find((code) => code.startsWith('// sentry.ts')),
  );
  for (const [index, code] of PAGES.flatMap((page) => codeBlocks(page, 'cts')).entries())
    writeFileSync(`test/full/types/.tmp/manual-${index}.cts`, code);
  // This recipe is in JavaScript, and its page says what TypeScript needs besides.
  const withPino = codeBlocks('docs/recipes.md', 'js')
    .find((code) => code.includes('pinoHttp'))
    .replace(/^const (.*) = require\((.*)\);/gm, 'import $1 from $2;')
    .replace('import pinoHttp', 'import { pinoHttp }')
    .replace(/^app\.get.*/m, '');
  const lead =
    "import express from 'express'; import { createErrorHandler } from 'error-negotiator'; const app = express();";
  writeFileSync('test/full/types/.tmp/pino.mts', `${lead}\n${withPino}`);

  const tsc = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'test/full/types'], {
    encoding: 'utf8',
  });
  expect([tsc.stdout, tsc.status]).toEqual(['', 0]);
}, 180_000);
