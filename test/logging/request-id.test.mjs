import { describe, expect, it } from 'vitest';
import { setUp, UNEXPECTED } from '../support/doubles.mjs';
import { hosts, serve, throwing } from '../support/hosts.mjs';

const UUID = expect.stringMatching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);

describe.each(hosts)('on $name', (host) => {
  async function visit(config, id, sent) {
    const { ErrorHandler, records } = setUp(config);
    const send = await serve(host, ErrorHandler, (req) => {
      req.id = id;
      throw new Error('private text');
    });
    const { body, headers } = await send({ headers: sent ? { 'x-request-id': sent } : {} });
    return {
      body,
      everywhere: [body.requestId, headers['x-request-id'], ...records.map(({ requestId }) => requestId)],
    };
  }

  if (host.ownId) {
    it("has the framework's own id everywhere", async () =>
      expect((await visit({ requestId: true }, undefined, 'sent')).everywhere).toEqual(
        Array(3).fill(host.ownId),
      ));
  }

  const CASES = [
    ['own', 'sent', 'own'],
    [7, undefined, '7'],
    ['a\r\nb', 'sent-1', 'sent-1'],
    [undefined, '<b>', UUID],
    [undefined, 'a b', UUID],
    [undefined, 'x'.repeat(129), UUID],
    [undefined, undefined, UUID],
  ];
  // On a framework with a request of its own, the route has set the id on Node's.
  const cases = host.ownId ? [] : CASES.filter(([id]) => id === undefined || !host.listener);

  it.each(cases)('has one id everywhere, given req.id %j and the header %j', async (id, sent, expected) => {
    const { everywhere } = await visit({ requestId: true }, id, sent);
    expect([everywhere.length, [...new Set(everywhere)]]).toEqual([3, [expected]]);
  });

  it('keeps it in the plain 500 and both of its records', async () => {
    const { everywhere } = await visit({ requestId: true, customizeBody: throwing(new Error('broken')) });
    expect([everywhere.length, [...new Set(everywhere)]]).toEqual([4, [host.ownId ?? UUID]]);
  });

  it('has none by default', async () => {
    expect(await visit({}, 'own', 'sent')).toEqual({
      body: UNEXPECTED,
      everywhere: [undefined, undefined, undefined],
    });
  });
});
