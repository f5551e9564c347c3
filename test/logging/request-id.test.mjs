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

  it.each([
    ['own', 'sent', 'own'],
    [7, undefined, '7'],
    ['a\r\nb', 'sent-1', 'sent-1'],
    [undefined, '<b>', UUID],
    [undefined, 'a b', UUID],
    [undefined, 'x'.repeat(129), UUID],
    [undefined, undefined, UUID],
  ])('has one id everywhere, given req.id %j and the header %j', async (id, sent, expected) => {
    const { everywhere } = await visit({ requestId: true }, id, sent);
    expect([everywhere.length, [...new Set(everywhere)]]).toEqual([3, [expected]]);
  });

  it('keeps it in the plain 500 and both of its records', async () => {
    const { everywhere } = await visit({ requestId: true, customizeBody: throwing(new Error('broken')) });
    expect([everywhere.length, [...new Set(everywhere)]]).toEqual([4, [UUID]]);
  });

  it('has none by default', async () => {
    expect(await visit({}, 'own', 'sent')).toEqual({
      body: UNEXPECTED,
      everywhere: [undefined, undefined, undefined],
    });
  });
});
