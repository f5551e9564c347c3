import { expect, it } from 'vitest';
import { answerCostly } from '../../support/costly-child.mjs';
import { COSTLY } from '../support/costly.js';

it.each(Object.keys(COSTLY))(
  'answers under a heap of 256 MB, with a small reply and entry: %s',
  async (name) => {
    expect(await answerCostly(name, '../full/support/costly.js')).toEqual([]);
  },
);
