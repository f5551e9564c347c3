import 'reflect-metadata';
import * as nest from '@nestjs/common';
import * as cv from 'class-validator';
import { classValidator } from 'error-negotiator/presets';
import { describe, expect, it } from 'vitest';
import { setUp, UNEXPECTED } from '../../support/doubles.mjs';
import { recipe } from '../../support/examples.mjs';
import { controllerOf, listenerOf, nestApp } from '../support/frameworks.mjs';
import { listen, request, throwing } from '../../support/hosts.mjs';
import { badFields, says } from '../../support/presets.mjs';

class Input {}
cv.MinLength(8)(Input.prototype, 'pw');
cv.IsString({ each: true })(Input.prototype, 'tags');
cv.IsInt({ message: 'Whole years, please' })(Input.prototype, 'age');

const post = (body) => ({ method: 'POST', body, headers: { 'content-type': 'application/json' } });
const invalid = post('{"pw":"s3cret","tags":[1],"more":1}');
const TEXTS = [
  'property more should not exist',
  'pw must be longer than or equal to 8 characters',
  'each value in tags must be a string',
];

describe.each(['express', 'fastify'])('on %s', (adapter) => {
  async function visit(route, options, pipe, ErrorHandler) {
    const app = await nestApp(adapter, ErrorHandler, await controllerOf(route, [nest.Body()], [Input]));
    if (!ErrorHandler)
      app.useGlobalFilters(new (await recipe('docs/frameworks.md', '@Catch')).NegotiatingFilter());
    if (pipe)
      app.useGlobalPipes(new nest.ValidationPipe({ whitelist: true, forbidNonWhitelisted: true, ...pipe }));
    const { status, body } = await request(await listen(await listenerOf(app)), options);
    return { status, body };
  }

  it.each([
    [new nest.NotFoundException(), says(404, 'Not Found')],
    [new nest.ForbiddenException('Not yours'), says(403, 'Not yours')],
    [new nest.HttpException('Slow down', 429), says(429, 'Slow down')],
    [
      new nest.ConflictException({ by: 7 }),
      { status: 409, body: { errors: [], message: 'conflict', by: 7 } },
    ],
    [
      new nest.BadGatewayException({ message: 'private text', host: 'private text' }),
      says(502, 'bad_gateway'),
    ],
    [new nest.BadRequestException(new Error('private text')), says(400, 'bad_request')],
    [
      new nest.BadRequestException({
        message: 'Failed',
        error: "ENOENT: no such file or directory, open '/a'",
      }),
      says(400, 'Failed'),
    ],
    [new Error('private text'), { status: 500, body: UNEXPECTED }],
  ])('answers %s', async (thrown, reply) => expect(await visit(throwing(thrown))).toEqual(reply));

  it.each([
    [{ path: '/nowhere?s3cret' }, says(404, 'route_not_found')],
    [post('{"pw":s3cret}'), says(400, 'invalid_json')],
    [post(JSON.stringify(['x'.repeat(2e6)])), says(413, 'body_too_large')],
  ])('answers request %#', async (options, reply) => expect(await visit(() => '', options)).toEqual(reply));

  it.each([
    [{}, []],
    [{ errorFormat: 'grouped' }, 'age'],
  ])("names the fields of ValidationPipe's errors, with %j", async (pipe, age) => {
    expect(await visit(() => '', invalid, pipe)).toEqual(
      badFields(400, ['more', TEXTS[0]], ['pw', TEXTS[1]], ['tags', TEXTS[2]], [age, 'Whole years, please']),
    );
  });

  it('gives our keys through exceptionFactory', async () => {
    const { ErrorHandler } = setUp({ presets: [classValidator()] });
    expect(await visit(() => '', invalid, { exceptionFactory: (errors) => errors }, ErrorHandler)).toEqual(
      badFields(
        422,
        ['more', 'unknown_field'],
        ['pw', ['min_len %s', 8]],
        ['tags', 'invalid_type'],
        ['age', 'Whole years, please'],
      ),
    );
  });
});

it("sends no logFields from an exception's response", () => {
  const thrown = new nest.ConflictException({
    message: 'No label',
    parcel: 7,
    logFields: { carrier: 'pigeon' },
  });
  expect(setUp().ErrorHandler.toReply(thrown).body).toEqual({ errors: [], message: 'No label', parcel: 7 });
});
