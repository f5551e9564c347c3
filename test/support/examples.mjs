import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, onTestFinished } from 'vitest';
import { request } from './hosts.mjs';

export const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** Runs an example on a free port until the test ends, and gives its origin. */
export function startExample(file) {
  const child = spawn(process.execPath, [file], { env: { ...process.env, PORT: '0' } });
  const exited = once(child, 'exit');
  onTestFinished(() => (child.kill('SIGKILL'), exited));

  let printed = '';
  return new Promise((resolve, reject) => {
    const read = (chunk) => {
      const origin = /Listening on (http:\S+)\n/.exec((printed += chunk))?.[1];
      if (origin) resolve(origin);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    exited.then(() => reject(new Error(`${file} ended:\n${printed}`)));
  });
}

export function codeBlocks(page, language) {
  const blocks = readFileSync(page, 'utf8').matchAll(/^```(\w*)\n([^]*?)^```/gm);
  return [...blocks].filter((block) => block[1] === language).map((block) => block[2]);
}

/** Runs the page's TypeScript block that contains `text`, and gives its exports. */
export async function recipe(page, text) {
  const source = codeBlocks(page, 'ts').find((block) => block.includes(text));
  // The file is written beside the test, so that it finds the same libraries.
  const file = join(dirname(expect.getState().testPath), '.tmp', `${randomUUID()}.mjs`);
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
  mkdirSync(join(file, '..'), { recursive: true });
  writeFileSync(file, transformSync(source, { loader: 'ts', target: 'node20', tsconfigRaw }).code);
  onTestFinished(() => rmSync(file));
  return import(file);
}

/** The page's `$ curl` lines, each with the reply it shows. They are replayed without needing curl. */
export function curlLines(page) {
  const lines = codeBlocks(page, 'console')
    .join('')
    .matchAll(/^\$ (curl .*)\n(.*)$/gm);
  return [...lines].map(([, command, shown]) => {
    const body = / -d '([^']*)'/.exec(command)?.[1];
    const headers = Object.fromEntries(
      [...command.matchAll(/ -H '([^:]+): ([^']*)'/g)].map((match) => match.slice(1)),
    );
    const path = /127\.0\.0\.1:\d+([^\s']*)/.exec(command)[1];
    const send = (origin) => request(origin, { path, method: body ? 'POST' : 'GET', headers, body });
    return { command, shown, send };
  });
}
