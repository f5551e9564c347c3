// Blueprints on sails-mongo, which any visitor can reach.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { says } from '../../support/presets.mjs';
import { available, SECRET } from '../support/databases.mjs';
import { WORD } from '../support/mongo.mjs';
import { liftOnMongo, SAILS_MONGO_FAILURES, TAKEN } from '../support/sails-mongo.mjs';

describe.skipIf(!available.standalone)('sails-mongo', () => {
  let app;
  beforeAll(async () => (app = await liftOnMongo()));
  afterAll(() => app.lower());

  async function visit(...request) {
    app.lines.length = 0;
    const { status, body } = await app.http(...request);
    const logged = app.lines.join('\n');
    expect(logged).not.toMatch(new RegExp(`${SECRET}|${WORD}|ABCDEF`));
    return { status, body, logged };
  }

  it.each(Object.entries(SAILS_MONGO_FAILURES))('%s', async (_, [values, status, words, field]) => {
    const reply = await visit('POST', '/person', values);
    expect([reply.status, reply.body.errors.flatMap(({ fields }) => fields)]).toEqual([
      status,
      field ? [field] : [],
    ]);
    expect(reply.logged).toMatch(words);
    if (field) expect(app.printed('warn') + app.printed('error')).toBe('');
  });

  it('answers a malformed association in an update', async () => {
    const { id } = await app.Person.findOne({ email: TAKEN });
    expect(await visit('PATCH', `/person/${id}`, { team: WORD })).toMatchObject({
      status: 400,
      body: { errors: [{ fields: ['team'] }] },
    });
  });

  it('finds no record under a malformed id', async () =>
    expect((await visit('GET', '/person/abc')).status).toBe(404));

  it('answers a server that is down', async () => {
    app.goDown();
    for (const request of [
      ['GET', '/person'],
      ['POST', '/person', { email: WORD }],
    ])
      expect(await visit(...request)).toMatchObject(says(503, 'service_unavailable'));
  });
});
