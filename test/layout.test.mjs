import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, it } from 'vitest';

const { ESLint } = createRequire(new URL('../package.json', import.meta.url))('eslint');
const eslint = new ESLint({ ruleFilter: ({ ruleId }) => ruleId === 'no-restricted-syntax' });
const refusals = async (filePath, code) => (await eslint.lintText(code, { filePath }))[0].messages.length;

it.each([
  ['src/error/brand.ts', "import type { Flow } from '../pipeline/answer';", 1],
  ['src/error/brand.ts', "export * from '../hosts/host';", 1],
  ['src/error/brand.ts', "type A = import('../formats/json').A;", 1],
  ['src/error/brand.ts', "require('../index.cjs');", 1],
  ['src/libraries/validators/zod.ts', "import '../../resolve/resolve';", 1],
  ['src/exchange/core.ts', "import '../records/write';", 1],
  ['sails-hooks/hook.ts', "import '../src/ponds/flow';", 1],
  ['sails-hooks/hook.ts', "import '../src/pipeline/answer';", 0],
  ['src/libraries/validators/zod.ts', "import '../../values/read';", 0],
])('the linter, in %s, finds in %s %i wrong imports', async (file, code, count) => {
  expect(await refusals(file, code)).toBe(count);
});

it('gives every folder a row', async () => {
  for (const entry of readdirSync('src', { withFileTypes: true }).filter((each) => each.isDirectory())) {
    const { rules } = await eslint.calculateConfigForFile(`src/${entry.name}/any.ts`);
    expect(rules, entry.name).toHaveProperty('no-restricted-syntax');
  }
});
