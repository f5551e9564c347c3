// Prisma's own error classes, with the `meta` of its query engine (6) and of its driver adapters (6 and 7).
import * as previous from '@previous/prisma-client/runtime/library';
import * as current from '@prisma/client/runtime/client';
import { describe, expect, it } from 'vitest';
import { throwing } from '../../support/hosts.mjs';
import { badFields, replyOf, says, stays500 } from '../../support/presets.mjs';

const adapter = (cause) => ({ modelName: 'User', driverAdapterError: { name: 'DriverAdapterError', cause } });
const index = (name) => adapter({ table: 'users', constraint: { index: name } });
const taken = (...fields) => badFields(409, [fields, 'already_exists']);

describe.each([
  ['Prisma 6', previous],
  ['Prisma 7', current],
])('%s', (_, runtime) => {
  const check = (error) => replyOf('prisma', throwing(error));

  it.each([
    ['P2002', { target: ['teamId', 'nick'] }, taken('teamId', 'nick')],
    ['P2002', { modelName: 'User', target: 'User_email_key' }, taken('email')],
    ['P2002', adapter({ constraint: { fields: ['"teamId"', 'nick'] } }), taken('teamId', 'nick')],
    ['P2002', index('users_teamId_nick_key'), taken('teamId', 'nick')],
    ['P2002', index('users_first_name_key'), taken('first_name')],
    ['P2002', index('private_index_name'), taken()],
    ['P2002', undefined, taken()],
    ['P2025', { cause: 'Record to update not found.' }, says(404, 'not_found')],
    ['P2003', index('users_teamId_fkey'), says(409, 'foreign_key_violation')],
    ['P2011', { constraint: ['name'] }, badFields(422, ['name', 'required'])],
    ['P2000', { column_name: 'name' }, badFields(422, ['name', 'invalid_value'])],
    ['P2000', { column_name: '(not available)' }, badFields(422, [[], 'invalid_value'])],
    ['P2023', { message: 'Malformed ObjectID: s3cret' }, badFields(400, [[], 'invalid_format'])],
    [
      'P2007',
      adapter({ message: 'invalid input syntax for type uuid: "s3cret"' }),
      badFields(400, [[], 'invalid_format']),
    ],
    ['P2034', undefined, says(503, 'service_unavailable')],
    ['P1001', adapter({ kind: 'DatabaseNotReachable' }), says(503, 'service_unavailable')],
    ['P2023', { message: 'Could not convert value' }, stays500],
    ['P2021', { table: 'users' }, stays500],
  ])('%s with %j', async (code, meta, reply) => {
    const error = new runtime.PrismaClientKnownRequestError('private text', {
      code,
      meta,
      clientVersion: '',
    });
    expect(await check(error)).toEqual(reply);
  });

  it('tells a database that is down from a wrong password and a wrong query', async () => {
    const starting = (code) => new runtime.PrismaClientInitializationError('private text', '', code);
    expect(await check(starting('P1001'))).toEqual(says(503, 'service_unavailable'));
    expect(await check(starting('P1000'))).toEqual(stays500);
    expect(
      await check(new runtime.PrismaClientValidationError('private text', { clientVersion: '' })),
    ).toEqual(stays500);
  });
});
