// The released names. Adding one is a promise; removing one is a break.
import { createRequire } from 'node:module';
import { expect, it } from 'vitest';

const require = createRequire(import.meta.url);

const NAMES = {
  '.': ['byClass', 'createErrorHandler', 'default'],
  './sails': [],
  './presets': [
    'ajv',
    'classValidator',
    'expressValidator',
    'formidable',
    'sql',
    'standardSchema',
    'yup',
    'joi',
    'jwt',
    'mongoose',
    'multer',
    'postgres',
    'prisma',
    'sequelize',
    'upstream',
    'waterline',
    'zod',
  ],
  './ponds': ['PublicError', 'createPonds', 'default', 'dispatch', 'errors', 'ponds'],
  './bonfire': ['DispatchErrorCustom', 'createErrorMiddleware', 'dispatchError', 'errorMiddleware'],
  './openapi': ['toOpenApi'],
  './sentences': ['sentences'],
};
const ONLY_BY_REQUIRE = { './ponds': ['exists', 'get', 'set', 'transform'] };

it('has these entry points', () => {
  expect(Object.keys(require('error-negotiator/package.json').exports)).toEqual([
    ...Object.keys(NAMES),
    './package.json',
  ]);
});

it.each(Object.entries(NAMES))('%s has the same values by require and by import', async (entry, names) => {
  const specifier = `error-negotiator${entry.slice(1)}`;
  const [required, imported] = [require(specifier), await import(specifier)];
  expect(Object.keys(required).sort()).toEqual([...names, ...(ONLY_BY_REQUIRE[entry] ?? [])].sort());
  for (const name of names) expect(imported[name], name).toBe(required[name]);
  if (typeof required === 'function') expect(imported.default).toBe(required);
});

it('gives the class these members', () => {
  const ErrorHandler = require('error-negotiator')();
  expect(Object.keys(ErrorHandler).sort()).toEqual([
    'catalog',
    'config',
    'mapErrors',
    'middleware',
    'negotiate',
    'notFound',
    'report',
    'toErrorHandler',
    'toReply',
    'toResponse',
  ]);
  expect(Object.keys(ErrorHandler.config).sort()).toEqual([
    'beforeResponse',
    'codes',
    'constructors',
    'customizeBody',
    'debug',
    'formats',
    'httpCodes',
    'logFields',
    'logLevel',
    'logging',
    'presets',
    'report',
    'requestId',
    'sample4xx',
    'sseEvent',
    'strictStatus',
    'translate',
    'unexpectedErrorMessage',
  ]);
});
