// Middleware with a list of issues in a shape of its own, and lists that are long.
import { ValidationPipe } from '@nestjs/common';
import { ValidateError } from '@tsoa/runtime';
import * as cv from 'class-validator';
import { expressValidator, joi, zod } from 'error-negotiator/presets';
import express from 'express';
import expressValidation from 'express-validation';
import { body, validationResult } from 'express-validator';
import Joi from 'joi';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { setUp } from '../../support/doubles.mjs';
import { listen, request, throwing } from '../../support/hosts.mjs';
import { badFields, says, stays500 } from '../../support/presets.mjs';

async function post(route, config, data = { pw: 's3cret' }, prepare = (app) => app) {
  const { ErrorHandler, printed } = setUp(config);
  const app = prepare(express()).use(express.json({ limit: '10mb' }), route, ErrorHandler.middleware());
  const options = {
    method: 'POST',
    path: '/?page=x',
    body: JSON.stringify(data),
    headers: { 'content-type': 'application/json' },
  };
  const { status, body } = await request(await listen(app), options);
  expect(printed()).not.toContain('s3cret');
  return [{ status, body }, printed()];
}

describe('express-validation', () => {
  const { validate, Joi } = expressValidation;
  const schema = {
    query: Joi.object({ page: Joi.number() }),
    body: Joi.object({ pw: Joi.string().pattern(/^\d+$/) }),
  };

  it.each([false, true])('has its own status and the fields, with strictStatus %s', async (strictStatus) => {
    const config = { presets: [joi()], strictStatus };
    const entries = [
      ['page', 'invalid_type'],
      ['pw', 'invalid_format'],
    ];
    expect((await post(validate(schema), config))[0]).toEqual(badFields(400, ...entries));
    expect((await post(validate(schema, { statusCode: 422 }), config))[0]).toEqual(
      badFields(422, ...entries),
    );
    expect((await post(validate(schema), { strictStatus }))[0]).toEqual(says(400, 'Validation Failed'));
  });

  it('names the fields under keyByField, which drops the rules', async () => {
    expect((await post(validate(schema, { keyByField: true }), { presets: [joi()] }))[0]).toEqual(
      badFields(400, ['page', 'invalid_value'], ['pw', 'invalid_value']),
    );
  });
});

const checked = (take, message) => [
  body('pw', message).isInt(),
  (req, res, next) => next(validationResult(req)[take]()),
];

it.each([
  ["express-validator's array()", checked('array'), expressValidator, 'invalid_value'],
  ["express-validator's mapped()", checked('mapped'), expressValidator, 'invalid_value'],
  [
    'a message that only starts like a bug',
    checked('array', 'Cannot set a word here'),
    expressValidator,
    'Cannot set a word here',
  ],
  [
    "Zod's issues",
    (req) => throwing(z.object({ pw: z.number() }).safeParse(req.body).error.issues)(),
    zod,
    'invalid_type',
  ],
  [
    "Joi's details",
    (req) => throwing(Joi.object({ pw: Joi.number() }).validate(req.body).error.details)(),
    joi,
    'invalid_type',
  ],
])('answers %s, and with no preset says which one would', async (_, route, preset, message) => {
  expect((await post(route, { presets: [preset()] }))[0]).toEqual(badFields(422, ['pw', message]));
  expect(await post(route, {})).toEqual([
    stays500,
    expect.stringMatching(/Invalid input: pw .*the preset \w+\(\) would answer this/),
  ]);
});

describe('90,000 issues', () => {
  const data = Object.fromEntries(Array.from({ length: 90_000 }, (_, index) => [`k${index}`, 1]));
  const fields = Object.fromEntries(Object.keys(data).map((key) => [`body.${key}`, { message: 'Wrong' }]));
  class Input {}
  cv.IsOptional()(Input.prototype, 'a');
  const pipe = new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true });

  it.each([
    ["Nest's ValidationPipe", (req) => pipe.transform(req.body, { type: 'body', metatype: Input })],
    ['Zod, in its author’s words', (req) => z.record(z.string(), z.string('Wrong')).parse(req.body)],
    ['tsoa', throwing(new ValidateError(fields, ''))],
  ])('from %s have Express parse the query once', async (_, route) => {
    let parsed = 0;
    const counting = (app) => app.set('query parser', () => (parsed++, {}));
    const [{ body }] = await post(route, { presets: [zod()] }, data, counting);
    expect(body.omittedErrors).toBeGreaterThan(20_000);
    expect(parsed).toBe(1);
  });
});
