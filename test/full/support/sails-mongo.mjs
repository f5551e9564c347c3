// A Sails app on sails-mongo, with blueprints.
import { createRequire } from 'node:module';
import { relayTo } from '../../support/ports.mjs';
import { fixture, lift } from '../../support/sails.mjs';
import { available, SECRET } from './databases.mjs';
import { newName, WORD } from './mongo.mjs';

const require = createRequire(import.meta.url);
export const TAKEN = `${SECRET}@a.example`;

/** `goDown` makes the server unreachable. */
export async function liftOnMongo(more) {
  const relay = await relayTo(available.standalone);
  const person = {
    email: { type: 'string', unique: true, columnName: 'e_mail' },
    hash: { type: 'string' },
    at: { type: 'json' },
    team: { model: 'team' },
  };
  const app = await lift({
    appPath: fixture('existing'),
    hooks: { 'error-handler': require('error-negotiator/sails') },
    datastores: {
      default: {
        adapter: require('sails-mongo'),
        url: `mongodb://127.0.0.1:${relay.port}/${newName()}`,
        serverSelectionTimeoutMS: 2000,
      },
    },
    models: { migrate: 'drop', schema: true, attributes: { id: { type: 'string', columnName: '_id' } } },
    orm: { moduleDefinitions: { models: { team: { attributes: {} }, person: { attributes: person } } } },
    security: { csrf: false },
    ...more,
  });
  const Person = app.sails.models.person;
  await Person.getDatastore().manager.collection('person').createIndex({ at: '2dsphere' });
  await Person.create({ email: TAKEN });
  return { ...app, Person, goDown: relay.close, lower: () => app.lower().finally(relay.close) };
}

/** Each is `[values of a new record, status, words that the log must have, field]`. */
export const SAILS_MONGO_FAILURES = {
  duplicate: [{ email: TAKEN }, 409, /E_UNIQUE/, 'email'],
  'malformed id': [{ id: WORD }, 400, /E_CANNOT_INTERPRET_AS_OBJECTID/, 'id'],
  'malformed association': [{ team: WORD }, 400, /E_CANNOT_INTERPRET_AS_OBJECTID/, 'team'],
  'association in capitals': [{ team: 'ABCDEF'.repeat(4) }, 400, /AdapterError/],
  'swapped coordinates': [{ hash: WORD, at: { type: 'Point', coordinates: [10, 120] } }, 422, /16755/],
};
