import { expect, it } from 'vitest';
import { curlLines, startExample } from './support/examples.mjs';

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
