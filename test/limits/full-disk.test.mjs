// The app's own loggers end the process on a full disk, unless the app has the manual's line.
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { codeBlocks } from '../support/examples.mjs';
import { textOf } from '../support/manual.mjs';

const LINE = codeBlocks('docs/limits.md', 'js')[0].trim();

describe.skipIf(!existsSync('/dev/full')).each([
  ['console', 'console'],
  ['pino', "require('pino')(process.stdout)"],
  ['sails.log', "new (require('sails').Sails)().log"],
])('%s', (_, logger) => {
  it.each([
    ['ends the process', '', 1],
    ["goes on with the manual's line", LINE, 7],
  ])('%s', (_, line, status) => {
    const full = openSync('/dev/full', 'w');
    onTestFinished(() => closeSync(full));
    const code = `${line}
      const { toReply } = require('error-negotiator')({ logging: ${logger} });
      let count = 0;
      setInterval(() => (++count > 10 ? process.exit(7) : toReply(new Error('A bug'))), 1);`;
    const stdio = ['ignore', full, full];
    expect(spawnSync(process.execPath, ['-e', code], { cwd: 'test', stdio }).status).toBe(status);
  });
});

it('has the same line on the page for Sails', () => expect(textOf('docs/sails.md')).toContain(LINE));
