import { codeBlocks } from '../../support/examples.mjs';

/** Gives the recipe that has `text`, with Sentry's options in the place of their import and a mock as its transport. */
export function trackerRecipe(text) {
  const blocks = codeBlocks('docs/trackers.md', 'ts');
  const options = blocks
    .find((block) => block.startsWith('// sentry.ts'))
    .replace(/^import .*/m, '')
    .replace(/^export (const options.*)/m, '$1 transport: mockTransport,');
  return blocks.find((block) => block.includes(text)).replace(/^import \{ options \}.*/m, () => options);
}
