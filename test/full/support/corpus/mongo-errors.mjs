// What a real MongoDB throws through its driver, Mongoose and sails-mongo. `corpus.mjs` explains the labels.
import { caught } from '../../../support/doubles.mjs';
import { SECRET } from '../databases.mjs';
import { mongoFailures, WORD } from '../mongo.mjs';
import { liftOnMongo, SAILS_MONGO_FAILURES } from '../sails-mongo.mjs';

/** These are about a schema or an id, so they count as a validator's. The sentence of a duplicate is the app's own. */
const IS_NO_DATABASES =
  /^(?:ValidationError|CastError|MongooseBulkWriteError|BSONError|StrictPopulateError|MongooseError)$/;

async function sailsFailures() {
  const { Person, goDown, lower } = await liftOnMongo({ hooks: {} });
  const found = [];
  for (const [name, [values, status]] of Object.entries(SAILS_MONGO_FAILURES))
    found.push({
      name: `sails-mongo: ${name}`,
      error: await caught(() => Person.create({ ...values })),
      status,
    });
  goDown();
  found.push({
    name: 'sails-mongo: down',
    error: await caught(() => Person.find()),
    status: 503,
    words: /ECONN|closed|timed out/,
  });
  await lower();
  return found;
}

export async function mongoErrors() {
  return [...(await mongoFailures()), ...(await sailsFailures())].map(({ name, error, status, words }) => ({
    name,
    error,
    from: IS_NO_DATABASES.test(error.name) ? 'other' : 'database',
    planted: [SECRET, WORD, 'ABCDEFABCDEF'],
    answer: status,
    reason: status === 503 ? words : undefined,
  }));
}
