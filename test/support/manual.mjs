// Runs the manual's JavaScript, and checks the results, replies and log entries that it shows.
import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as library from 'error-negotiator';
import express from 'express';
import pino from 'pino';
import { expect } from 'vitest';
import { closedPort, listen, request } from './hosts.mjs';

const AsyncFunction = (async () => {}).constructor;

export const textOf = (page) => readFileSync(page, 'utf8');
export const sectionsOf = (page) =>
  textOf(page)
    .split(/^(?=#+ )/m)
    .map((text) => ({ heading: /^#+ (.*)/.exec(text)[1], text }));

/** Each JavaScript block, with the `http` and `log` blocks that follow it. */
function examplesIn(page) {
  const examples = [];
  for (const { heading, text } of sectionsOf(page))
    for (const [, language, code] of text.matchAll(/^```(\w*)\n([^]*?)^```/gm)) {
      if (language === 'js') examples.push({ page, heading, code });
      else if (language === 'http' || language === 'log') examples.at(-1)[language] = code;
    }
  return examples;
}

/** Starts a server that gives one reply to every request. */
export const serving = (status, body) => listen(express().use((req, res) => res.status(status).json(body)));

/** Runs it in the app that the recipes page shows. A line that ends in `// => value` becomes an assertion. */
async function run(code, given) {
  // The example finds the same libraries as the test that runs it.
  const require = createRequire(expect.getState().testPath);
  const entries = [];
  const logging = pino({}, { write: (line) => entries.push(JSON.parse(line)) });
  const createErrorHandler = (config) => library.createErrorHandler({ logging, ...config });
  const scope = {
    require: (name) => (name === 'error-negotiator' ? { ...library, createErrorHandler } : require(name)),
    byClass: library.byClass,
    createErrorHandler,
    ErrorHandler: createErrorHandler(),
    express,
    app: express(),
    serviceUrl: `http://127.0.0.1:${await closedPort()}`,
    exportsFolder: 'test/nowhere',
    worker: new EventEmitter(),
    sendWelcomeMail: ({ password }) => Promise.reject(new Error(`No login with ${password}`)),
    expect,
    ...given,
  };
  const body = code
    .replace(/^(.*); \/\/ => (.*)$/gm, 'expect($1).toEqual($2);')
    .replace('app.listen(3000);', '');
  const made = await new AsyncFunction(...Object.keys(scope), `{${body}; return { app, ErrorHandler };}`)(
    ...Object.values(scope),
  );
  return { ...made, entries };
}

function parse(head) {
  const [line, ...headers] = head.split('\n');
  return [
    line.split(' '),
    Object.fromEntries(
      headers.map((each) => each.split(': ')).map(([name, value]) => [name.toLowerCase(), value]),
    ),
  ];
}

const RUN_WHOLE = [
  'docs/recipes.md',
  'docs/reference.md',
  'docs/resolving.md',
  'docs/presets.md',
  'README.md',
];
const EXAMPLES = [
  ...RUN_WHOLE.flatMap(examplesIn).filter(({ heading }) => heading !== 'Recipes'),
  ...examplesIn('docs/translation.md').filter(({ code }) => code.includes('sentences')),
];

const needsFull = ({ code }) => code.includes("require('stripe')");
export const QUICK_EXAMPLES = EXAMPLES.filter((example) => !needsFull(example));
export const FULL_EXAMPLES = EXAMPLES.filter(needsFull);

/** Runs an example, and checks the reply and the log entry that the manual shows for it. */
export async function check({ code, http, log }) {
  const { app, ErrorHandler, entries } = await run(code);
  expect(ErrorHandler.middleware).toBeTypeOf('function');
  if (!http) return;

  const [sent, shown] = http
    .trim()
    .split(/\n\n(?=HTTP\/)/)
    .map((part) => part.split('\n\n'));
  const [[[method, path], headers], [[, status], shownHeaders]] = [parse(sent[0]), parse(shown[0])];
  const origin = await listen(app.use(ErrorHandler.notFound(), ErrorHandler.middleware()));
  const reply = await request(origin, { method, path, headers, body: sent[1] });
  expect(reply).toMatchObject({ status: Number(status), headers: shownHeaders, text: shown[1] });
  if (log) expect(entries).toMatchObject([JSON.parse(log)]);
}

/** Serves the example under this heading. */
export async function start(heading, given) {
  const { app, ErrorHandler, entries } = await run(
    EXAMPLES.find((example) => example.heading.includes(heading)).code,
    given,
  );
  const origin = await listen(app.use(ErrorHandler.middleware()));
  return { ErrorHandler, entries, send: (options) => request(origin, options) };
}
