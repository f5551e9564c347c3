// Runs in an empty project that has installed the package: each entry point does its job, loaded both ways.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
for (const peer of ['express', 'sails']) assert(!existsSync(`node_modules/${peer}`), `${peer} was installed`);

async function replyOf(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const reply = await fetch(`http://127.0.0.1:${server.address().port}`, {
    headers: { connection: 'close' },
  });
  const body = await reply.json();
  server.close();
  return [reply.status, body];
}

for (const load of [require, (specifier) => import(specifier)]) {
  const entries = ['', '/sails', '/presets', '/openapi', '/ponds', '/bonfire'];
  const [main, sails, { waterline }, { toOpenApi }, { default: ponds }, bonfire] = await Promise.all(
    entries.map((entry) => load(`error-negotiator${entry}`)),
  );
  const callable = (module) => (load === require ? module : module.default);

  const ErrorHandler = callable(main)({ presets: [waterline()] });
  const duplicate = { name: 'AdapterError', code: 'E_UNIQUE', attrNames: ['email'] };
  assert.deepEqual(await replyOf((req, res) => ErrorHandler.negotiate(req, res)(duplicate)), [
    409,
    { errors: [{ fields: ['email'], message: 'already_exists' }], message: 'bad_fields' },
  ]);
  ErrorHandler.config.logging.info('pino loads');

  assert(toOpenApi(ErrorHandler.catalog({ gone: { status: 410 } })).responses.gone);
  assert.equal(typeof callable(sails)({}).initialize, 'function');

  ponds.set('api', { data() {}, error: (err, req, res) => res.end(JSON.stringify(err.id)) });
  const [notFound, final] = ponds.get('api');
  assert.deepEqual(await replyOf((req, res) => notFound(req, res, (err) => final(err, req, res))), [
    404,
    'not_found',
  ]);

  const dispatched = await (async () => bonfire.dispatchError('410 | Gone'))().catch((error) => error);
  assert.deepEqual(await replyOf((req, res) => bonfire.errorMiddleware(dispatched, req, res)), [
    410,
    { error: true, message: 'Gone' },
  ]);
}
