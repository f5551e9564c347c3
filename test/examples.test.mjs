import { expect, it } from 'vitest';
import { z } from 'zod';
import { curlLines, recipe, startExample } from './support/examples.mjs';

it.each([
  ['examples/express/server.js', 'README.md'],
  ['examples/sails/app.js', 'docs/sails.md'],
  ['examples/catalog/server.js', 'docs/catalog.md'],
  ['examples/ponds/server.js', 'docs/ponds.md'],
  ['examples/bonfire/server.js', 'docs/bonfire.md'],
])('%s gives the replies shown in %s', async (example, page) => {
  const origin = await startExample(example);
  const lines = curlLines(page);
  expect(lines.length).toBeGreaterThan(1);
  for (const { command, shown, send } of lines) {
    expect((await send(origin)).body, command).toEqual(JSON.parse(shown));
  }
});

it("the README's set-up answers in sentences, with an id, and no stack outside development", async () => {
  const { ErrorHandler } = await recipe('README.md', 'errors.ts');
  expect(ErrorHandler.toReply(z.object({ email: z.email() }).safeParse({ email: '' }).error).body).toEqual({
    code: 'bad_fields',
    message: 'Some fields are invalid.',
    errors: [{ fields: ['email'], code: 'invalid_format', message: 'Must be a valid email address.' }],
    requestId: expect.any(String),
  });
});
