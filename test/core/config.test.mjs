import { createRequire } from 'node:module';
import byDefault, { createErrorHandler } from 'error-negotiator';
import statuses from 'statuses';
import { describe, expect, it } from 'vitest';
import { replyTo, setUp } from '../support/doubles.mjs';

describe('createErrorHandler', () => {
  it('is the named export, the default export and what require gives', () => {
    const required = createRequire(import.meta.url)('error-negotiator');
    expect(
      new Set([createErrorHandler, byDefault, required, required.default, required.createErrorHandler]).size,
    ).toBe(1);
  });

  it('shares nothing between classes or with the caller', () => {
    const config = { httpCodes: { odd: 902 }, constructors: {}, logging: false };
    const before = structuredClone(config);
    const [First, Second] = [createErrorHandler(config), createErrorHandler({ logging: false })];
    expect(config).toEqual(before);

    config.httpCodes.odd = 903;
    expect([new First('odd').statusCode, new Second('odd').statusCode]).toEqual([902, 500]);
    expect(First.config.constructors).not.toBe(config.constructors);
  });

  it("takes another class's settled configuration", async () => {
    const { ErrorHandler, records } = setUp({ unexpectedErrorMessage: 'oops' });
    const reply = await replyTo(createErrorHandler(ErrorHandler.config), new Error('x'));
    expect([reply.body.message, records.length]).toEqual(['oops', 1]);
  });

  it.each([
    [{ customiseBody() {} }, /"customiseBody".*Did you mean "customizeBody"/],
    [{ HTTPCODES: {} }, /Did you mean "httpCodes"/],
    [{ logger: console }, /Did you mean "logging"/],
    [{ httpCodes: { odd: 99 } }, /config\.httpCodes\.odd must be an integer from 200 to 999, but is 99/],
    [{ httpCodes: [] }, /config\.httpCodes must be an object/],
    [{ logging: true }, /config\.logging must be a logger or false/],
    [{ logging: {} }, /config\.logging/],
    [{ constructors: { Oops: 404 } }, /config\.constructors\.Oops must be a function/],
    [{ constructors: new Map() }, /config\.constructors/],
    [{ report: { captureException() {} } }, /config\.report must be a function/],
    [{ logLevel: 'warn' }, /config\.logLevel must be a function/],
    [{ logFields: { app: 'shop' } }, /config\.logFields must be a function/],
    [{ requestId: 'x-trace-id' }, /config\.requestId must be true, false or a function/],
    [{ beforeResponse: 'x' }, /config\.beforeResponse/],
    [{ unexpectedErrorMessage: '' }, /config\.unexpectedErrorMessage/],
    [{ sample4xx: 60 }, /config\.sample4xx must be true or false, but is 60/],
    [{ debug: 'false' }, /config\.debug must be true or false/],
    ['debug', /config must be an object/],
  ])('refuses %j', (config, message) => {
    expect(() => createErrorHandler(config)).toThrow(TypeError);
    expect(() => createErrorHandler(config)).toThrow(message);
  });

  it('names every 4xx and 5xx of the statuses package', () => {
    const camelCase = (phrase) =>
      phrase
        .toLowerCase()
        .replace("'", '')
        .replace(/ (.)/g, (_, letter) => letter.toUpperCase());
    const fromPhrases = statuses.codes
      .filter((code) => code >= 400)
      .map((code) => [camelCase(statuses(code)), code]);
    expect(createErrorHandler().config.httpCodes).toEqual({
      ...Object.fromEntries(fromPhrases),
      contentTooLarge: 413,
      unprocessableContent: 422,
      invalid: 422,
      serverError: 500,
      teapot: 418,
      redirect: 307,
    });
  });
});
