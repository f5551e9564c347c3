// toOpenApi's built-in responses, as a generated client meets them.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv/dist/2020.js';
import { toOpenApi } from 'error-negotiator/openapi';
import { jwt, upstream, zod } from 'error-negotiator/presets';
import express from 'express';
import jsonwebtoken from 'jsonwebtoken';
import openapiTS, { astToString } from 'openapi-typescript';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { available } from '../support/databases.mjs';
import { setUp } from '../../support/doubles.mjs';
import { listen, request } from '../../support/hosts.mjs';

const classWith = (config) =>
  setUp({
    presets: [zod(), jwt({ status: { tokenExpired: 'forbidden' } }), upstream()],
    formats: ['json', 'problem'],
    ...config,
  }).ErrorHandler;
const documentOf = (errors) => ({
  openapi: '3.1.0',
  info: { title: 't', version: '1' },
  paths: {},
  components: toOpenApi(errors, { builtIn: true }),
});

it('adds a response for each status, beside the catalog, and only when asked', async () => {
  const errors = classWith().catalog({ gone: { status: 410 } });
  expect(Object.keys(toOpenApi(errors).responses)).toEqual(['gone']);
  expect(Object.keys(documentOf(errors).components.responses).join(' ')).toBe(
    'gone BadRequest Unauthorized Forbidden NotFound MethodNotAllowed PayloadTooLarge UnsupportedMediaType UnprocessableEntity InternalServerError BadGateway GatewayTimeout',
  );
  expect(await new Validator().validate(documentOf(errors))).toEqual({ valid: true });
  expect(() => toOpenApi(errors, { builtin: true })).toThrow(/"builtIn"/);
  expect(() => toOpenApi({}, { builtIn: true })).toThrow(/the class/);
});

it.each([{}, { codes: true }, { codes: true, unexpectedErrorMessage: 'Oh no!' }])(
  'describes the real replies under %j',
  async (config) => {
    const ErrorHandler = classWith(config);
    const ajv = new Ajv({ strict: false, validateFormats: false }).addSchema(documentOf(ErrorHandler), 'api');
    const app = express()
      .use(express.json())
      .use('/zod', () =>
        z
          .strictObject({ a: z.enum(['x', 'y']), b: z.string().min(8, 'Longer'), c: z.number().gt(1) })
          .parse({ b: '', c: 0, d: 1 }),
      )
      .use('/token', () => jsonwebtoken.verify('x', 'k'))
      .use('/old', () => jsonwebtoken.verify(jsonwebtoken.sign({}, 'k', { expiresIn: -1 }), 'k'))
      .use('/bug', () => null.x);
    const origin = await listen(app.use(ErrorHandler.notFound(), ErrorHandler.middleware()));
    const names = {
      '/zod': 'UnprocessableEntity',
      '/token': 'Unauthorized',
      '/old': 'Forbidden',
      '/bug': 'InternalServerError',
      '/none': 'NotFound',
      '/json': 'BadRequest',
    };

    for (const accept of ['application/json', 'application/problem+json']) {
      const fits = (name, body) =>
        ajv.validate(`api#/components/responses/${name}/content/${accept.replace('/', '~1')}/schema`, body);
      for (const [path, name] of Object.entries(names)) {
        const { body } = await request(origin, {
          path,
          method: 'POST',
          body: path === '/json' ? '{' : '{}',
          headers: { accept, 'content-type': 'application/json' },
        });
        expect([fits(name, body), fits('BadGateway', body)], path).toEqual([true, false]);
      }
    }
  },
);

it.each([
  ['bad gzip', { 'content-type': 'application/json', 'content-encoding': 'gzip' }, 'not gzip'],
  ['a deep form', { 'content-type': 'application/x-www-form-urlencoded' }, `a${'[b]'.repeat(50)}=1`],
])('allows the code of %s', async (_, headers, sent) => {
  const ErrorHandler = classWith({ codes: true });
  const ajv = new Ajv({ strict: false, validateFormats: false }).addSchema(documentOf(ErrorHandler), 'api');
  const app = express().use(
    express.json(),
    express.urlencoded({ extended: true }),
    ErrorHandler.middleware(),
  );
  const { body } = await request(await listen(app), { method: 'POST', headers, body: sent });
  const fits = ajv.validate('api#/components/responses/BadRequest/content/application~1json/schema', body);
  expect([body.code, fits]).toEqual(['bad_request', true]);
});

it('gives a generated client that refuses a misspelt code', async () => {
  const folder = mkdtempSync(join(available.temp, 'client-'));
  writeFileSync(
    join(folder, 'api.d.ts'),
    astToString(await openapiTS(documentOf(classWith({ codes: true })))),
  );
  writeFileSync(
    join(folder, 'client.ts'),
    `import type { components } from './api';
    declare const body: components['responses']['UnprocessableEntity']['content']['application/json'];
    export const right = body.code === 'bad_fields' && body.errors[0].code === 'min_len';
    export const wrong = body.code === 'bad_feilds';
    export const field = body.errors[0].code === 'minlen';`,
  );
  const tsc = join(process.cwd(), 'node_modules/typescript/bin/tsc');
  const { stdout } = spawnSync(process.execPath, [tsc, '--strict', '--noEmit', 'client.ts'], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect(stdout.match(/^client\.ts\(\d+|TS\d+/gm)).toEqual([
    'client.ts(4',
    'TS2367',
    'client.ts(5',
    'TS2367',
  ]);
});
