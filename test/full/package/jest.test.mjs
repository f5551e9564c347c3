import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

it('loads and logs in a Jest test with the jsdom environment', async () => {
  const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
  const config = { rootDir: join(import.meta.dirname, 'jest'), testEnvironment: 'jsdom', transform: {} };
  const args = [jest, '--runInBand', '--no-watchman', '--config', JSON.stringify(config)];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args);
  expect(stderr).toContain('4 passed');
  expect(JSON.parse(stdout)).toMatchObject({ path: '/orders', err: { message: 'Seen under jsdom' } });
});
