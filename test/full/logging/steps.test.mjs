// The example in docs/architecture.md, which follows one wrapped Knex error through the cleaner.
import Knex from 'knex';
import { expect, it, onTestFinished } from 'vitest';
import { chainOf } from '../../../src/libraries/chain.ts';
import { maskValuesBeside } from '../../../src/logging/text/beside.ts';
import { causesOf, markQuotations } from '../../../src/logging/text/causes.ts';
import { withoutValues } from '../../../src/logging/text/clean.ts';
import { fillQuotations } from '../../../src/logging/text/quotations.ts';
import { redactSecrets } from '../../../src/logging/text/secrets/redact.ts';
import { IN_MESSAGE } from '../../../src/logging/text/secrets/reach.ts';
import { withoutUrlSecrets } from '../../../src/logging/text/urls.ts';
import { QUOTATION } from '../../../src/values/marks.ts';
import { caught } from '../../support/doubles.mjs';
import { codeBlocks } from '../../support/examples.mjs';
import { answer } from '../../support/logged.mjs';
import { available, createDatabase } from '../support/databases.mjs';

it.skipIf(!available.mariadb)('has the text that the page shows after each step', async () => {
  const { kind, ...connection } = await createDatabase('mariadb', [
    'create table users (nick char(9) unique)',
  ]);
  const knex = Knex({ client: 'mysql2', connection });
  onTestFinished(() => knex.destroy());
  await knex('users').insert({ nick: 'ann' });
  const cause = await caught(() => knex('users').insert({ nick: 'ann' }));
  const [source] = codeBlocks('docs/architecture.md', 'js');
  const body = { name: 'Ann', password: 'hunter2' };
  const thrown = await caught(() => new Function('cause', 'body', source)(cause, body));

  const context = { req: { body } };
  const chain = chainOf(thrown, context);
  const marked = markQuotations(thrown.message, causesOf(chain, context), chain, withoutValues);
  const masked = maskValuesBeside(marked, context);
  const filled = fillQuotations(masked, marked);
  const plain = withoutUrlSecrets(filled);
  const redacted = redactSecrets(plain, context, IN_MESSAGE);

  const texts = [thrown.message, marked.text, marked.quoted[0].is, masked, filled, plain, redacted];
  const shown = codeBlocks('docs/architecture.md', 'text').map((block) => block.trim().replace(/\n */g, ' '));
  expect(shown).toEqual(texts.map((text) => text.replace(new RegExp(`${QUOTATION}.`), '<cause>')));
  expect(answer(thrown, {}, { body }).err.message).toBe(redacted);
});
