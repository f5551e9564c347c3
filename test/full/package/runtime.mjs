// Runs on Node, Bun and Deno, in a project that has installed the package.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createErrorHandler } from 'error-negotiator';
import { sql, upstream } from 'error-negotiator/presets';
import { sentences } from 'error-negotiator/sentences';

const reported = [];
const ErrorHandler = createErrorHandler({
  presets: [sql(), upstream()],
  codes: true,
  translate: sentences(),
  formats: ['json', 'html'],
  requestId: true,
  logging: false,
  report: (thrown) => reported.push(thrown),
});
const { toResponse } = ErrorHandler;
const caught = (action) =>
  Promise.resolve()
    .then(action)
    .then(assert.fail, (error) => error);
const codeOf = async (action) => (await (await toResponse(await caught(action))).json()).code;

// Through the runtime's own server, where it has one.
const error = new ErrorHandler(422, 'bad_fields', {
  errors: [{ fields: ['pw'], message: ['min_len %s', 1000] }],
  headers: { 'Set-Cookie': ['a=1', 'b=2'] },
});
const answer = (request) => toResponse(error, request);
const address = { hostname: '127.0.0.1', port: 0 };
const server =
  globalThis.Bun?.serve({ ...address, fetch: answer }) ??
  globalThis.Deno?.serve({ ...address, onListen() {} }, answer);
const send = (init) => {
  const request = new Request(`http://127.0.0.1:${server?.port ?? server?.addr.port ?? 80}/`, init);
  return server ? fetch(request) : answer(request);
};

const reply = await send({ headers: { 'Accept-Language': 'de' } });
assert.deepEqual(
  [reply.status, reply.headers.getSetCookie(), (await reply.json()).errors[0].message],
  [422, ['a=1', 'b=2'], 'Muss mindestens 1.000 Zeichen enthalten.'],
);
assert.match(await (await send({ headers: { Accept: 'text/html' } })).text(), /at least 1,000 characters/);
assert.equal(await (await send({ method: 'HEAD' })).text(), '');
assert.equal((await toResponse(new ErrorHandler(304))).status, 304);

assert.equal(await codeOf(() => null.a), 'unexpected_error');
assert.equal(reported[0].name, 'TypeError');

const closed = createServer().listen(0, '127.0.0.1');
await once(closed, 'listening');
const { port } = closed.address();
await once(closed.close(), 'close');
assert.equal(await codeOf(() => fetch(`http://127.0.0.1:${port}`)), 'upstream_error');

if (!globalThis.Bun && !globalThis.Deno) {
  const db = new (await import('node:sqlite')).DatabaseSync(':memory:');
  db.exec("create table people (email text unique); insert into people values ('a')");
  const duplicate = await toResponse(await caught(() => db.exec("insert into people values ('a')")));
  assert.deepEqual([duplicate.status, (await duplicate.json()).errors[0].fields], [409, ['email']]);
}

// The default logger.
assert.equal((await createErrorHandler().toResponse(new Error('This record is expected'))).status, 500);
await (server?.stop?.(true) ?? server?.shutdown());
