// The rule for the segments of a path, on the other frameworks. `logging/paths.test.mjs` has Express.
import { describe, expect, it } from 'vitest';
import { setUp } from '../../support/doubles.mjs';
import { TOKEN } from '../../support/logged.mjs';
import { MAJORS } from '../support/majors.mjs';

const [GONE, END] = ['[redacted]', '…a3bf4f1b'];
const fail = async () => {
  throw new Error(`No luck with ${TOKEN}`);
};

describe.each(MAJORS)('$name', ({ name, build }) => {
  async function entryOf(pattern, path, early) {
    const { ErrorHandler, records } = setUp();
    await (
      await build(ErrorHandler, { [pattern]: fail }, early)
    )(path);
    expect(records).toHaveLength(1);
    return records[0];
  }
  // Fastify has found the route before its hooks run, and Nest before its guards do.
  const knowsEarly = /^(?:Fastify|Nest)/.test(name);
  const wildcard = /^Koa|^Nest 1[12] on express/.test(name) ? '/b/*rest' : '/b/*';

  it.each([
    ['/b/:token', false, GONE],
    ['/b/:token', true, knowsEarly ? GONE : END],
    ['/b/:orderId', false, TOKEN],
    ['/b/:orderId', true, knowsEarly ? TOKEN : END],
    ['/b/:hash', false, END],
    ['/b/:hash', true, END],
    [wildcard, false, END],
  ])('logs the value of %s (before the route: %s) as %s', async (pattern, isEarly, shown) => {
    expect(await entryOf(pattern, `/a/b/${TOKEN}`, isEarly ? fail : undefined)).toMatchObject({
      path: `/a/b/${shown}`,
      err: { message: `No luck with ${shown}` },
    });
  });

  it.each([
    ['/b/:pin', '/a/b/12', `/a/b/${GONE}`],
    ['/b/:slug', '/a/b/how-to-deploy-an-app', '/a/b/how-to-deploy-an-app'],
    ['/b/:code', '/a/b/x9Kq%2B7LmZp3Rt8Vw1Yb5Nc%3D', '/a/b/…b5Nc='],
    ['/b/:token', `/nowhere/${TOKEN}`, `/nowhere/${END}`],
  ])('with %s, logs %s as %s', async (pattern, path, logged) => {
    expect((await entryOf(pattern, path)).path).toBe(logged);
  });

  // Fastify answers a bad escape itself.
  it.skipIf(/fastify/i.test(name))('logs no token that has a bad escape', async () => {
    expect((await entryOf('/b/:hash', `/a/b/%E0${TOKEN}`)).path).toBe(`/a/b/${END}`);
  });
});
