import { format } from 'node:util';
import { createErrorHandler } from 'error-negotiator';

export const UNEXPECTED = { errors: [], message: 'unexpected_error' };

/** A console-like logger that keeps what it is given. */
export function recorder() {
  const records = [];
  const at =
    (level) =>
    (...args) =>
      records.push({ level, text: format(...args), ...args[1] });
  return {
    records,
    logging: { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') },
    printed: (level) =>
      records
        .filter((record) => !level || record.level === level)
        .map((record) => record.text)
        .join('\n'),
  };
}

/** A class, and what it has logged. */
export function setUp(config) {
  const log = recorder();
  return { ...log, ErrorHandler: createErrorHandler({ logging: log.logging, ...config }) };
}

/** The `{ status, json }` double of a unit test. */
export function responseDouble() {
  const replies = [];
  let status;
  const res = {
    status: (given) => ((status = given), res),
    json: (body) => replies.push({ status, body: JSON.parse(JSON.stringify(body)) }),
  };
  return { res, replies };
}

export async function replyTo(ErrorHandler, thrown, req = { headers: {} }) {
  const { res, replies } = responseDouble();
  await ErrorHandler.negotiate(req, res)(thrown);
  if (replies.length !== 1) throw new Error(`Expected one reply, got ${replies.length}`);
  return replies[0];
}

/** What `action` throws or rejects with. */
export async function caught(action) {
  try {
    await action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

export const errorWith = (members, message = 'private text') => Object.assign(new Error(message), members);

const trap = () => {
  throw new Error('private text');
};
const revoked = Proxy.revocable({}, {});
revoked.revoke();
const circular = new Error('private text');
circular.cause = circular;

/** Values that no handler should trip over, each wrapped so that the test runner does not inspect it. */
export const ODD_VALUES = Object.entries({
  undefined: undefined,
  null: null,
  zero: 0,
  false: false,
  'a string': 'private text',
  'a symbol': Symbol('private text'),
  'a BigInt': 1n,
  'a function': trap,
  'an array': ['private text'],
  'a frozen error': Object.freeze(new Error('private text')),
  'a prototype-less object': Object.assign(Object.create(null), { message: 'private text' }),
  'getters that throw': Object.defineProperties(
    new Error('private text'),
    Object.fromEntries(
      ['stack', 'name', 'message', 'code', 'status', 'cause'].map((key) => [key, { get: trap }]),
    ),
  ),
  'a proxy that throws': new Proxy({}, { get: trap, has: trap, ownKeys: trap, getPrototypeOf: trap }),
  'a revoked proxy': revoked.proxy,
  'a thenable': { then() {} },
  'its own cause': circular,
  'an impostor': { name: 'ErrorHandler', status: 'notFound', message: 'private text' },
  "status 'ENOENT'": errorWith({ status: 'ENOENT' }),
  'status 200': errorWith({ status: 200 }),
  'status 404.5': errorWith({ status: 404.5 }),
  'status 600': errorWith({ statusCode: 600 }),
}).map(([name, value]) => ({ name, get: () => value }));
