import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'vitest';

/** Answers one costly request under a heap of 256 MB, and lists the results that are beyond the limits. */
export async function answerCostly(name, COSTLY_FILE = './costly') {
  const args = ['--max-old-space-size=256', 'test/support/answer-costly.js', name, '100000'];
  const { stdout } = await promisify(execFile)(process.execPath, args, {
    env: { ...process.env, COSTLY_FILE },
  });
  const { bodyBytes, results } = JSON.parse(stdout);
  expect([bodyBytes <= 102_400, results.length]).toEqual([true, 4]);
  return results.filter(
    ({ status, replyBytes, entryBytes }) => !(status >= 400 && replyBytes < 1e6 && entryBytes < 5e5),
  );
}
