import current from 'mongoose';
import previous from 'mongoose8';
import { describe, expect, it } from 'vitest';
import { closedPort, throwing } from '../../support/hosts.mjs';
import { badFields, replyOf, says, stays500 } from '../../support/presets.mjs';

describe.each([
  ['Mongoose 8', previous],
  ['Mongoose 9', current],
])('%s', (_, mongoose) => {
  const check = (action) => replyOf('mongoose', action);
  const modelOf = (fields, options) =>
    mongoose
      .createConnection()
      .model('M', new mongoose.Schema(fields, { autoCreate: false, autoIndex: false, ...options }));
  const checkedBy = (validator, message) => ({ type: String, validate: { validator, message } });

  it.each([
    [{ type: String, required: true }, undefined, 'required'],
    [{ type: String, minLength: 8 }, 's3cret', ['min_len %s', 8]],
    [{ type: Number, max: 5 }, 6, ['max %s', 5]],
    [{ type: String, match: /^\d$/ }, 's3cret', 'invalid_format'],
    [{ type: String, enum: ['admin'] }, 's3cret', 'invalid_value'],
    [Number, 's3cret', 'invalid_type'],
    [{ type: String, validate: () => false }, 's3cret', 'invalid_value'],
    [{ type: String, required: [true, 'Who are you?'] }, undefined, 'Who are you?'],
    [{ type: Number, min: [5, 'Got {VALUE}, need more'] }, 1, ['min %s', 5]],
    [
      checkedBy(
        () => false,
        ({ value }) => `${value} is bad`,
      ),
      's3cret',
      'invalid_value',
    ],
  ])('words case %#', async (type, a, message) => {
    expect(await check(() => new (modelOf({ a: type }))({ a }).validate())).toEqual(
      badFields(422, ['a', message]),
    );
  });

  it('names nested fields once', async () => {
    const required = { type: String, required: true };
    const Model = modelOf({ address: new mongoose.Schema({ zip: required }), items: [{ sku: required }] });
    const { body } = await check(() => new Model({ address: {}, items: [{}] }).validate());
    expect(body.errors.flatMap(({ fields }) => fields).sort()).toEqual(['address.zip', 'items.0.sku']);
  });

  it('answers bad ids, bad filters and unknown fields', async () => {
    const Model = modelOf({ age: Number }, { strict: 'throw' });
    expect(await check(() => Model.findById('x'))).toEqual(badFields(400, ['_id', 'invalid_format']));
    expect(await check(() => Model.find({ age: 's3cret' }))).toEqual(badFields(422, ['age', 'invalid_type']));
    expect(await check(() => new Model({ x: 1 }))).toEqual(badFields(422, ['x', 'unknown_field']));
  });

  it('is unreachable', async () => {
    const url = `mongodb://127.0.0.1:${await closedPort()}/x?serverSelectionTimeoutMS=20`;
    const Unconnected = modelOf({}, { bufferTimeoutMS: 10 });
    for (const action of [() => mongoose.createConnection(url).asPromise(), () => Unconnected.findOne()]) {
      expect(await check(action)).toEqual(says(503, 'service_unavailable'));
    }
  });

  // These are the libraries' own classes, for a machine that has no server. `mongodb.test.mjs` has the real ones.
  const { MongoServerError, MongoBulkWriteError } = mongoose.mongo;
  const message =
    'E11000 duplicate key error collection: x.m index: team_id_1_nick_-1 dup key: { team_id: 7, nick: "s3cret" }';
  const duplicate = new MongoServerError({ message, code: 11000, keyPattern: { team_id: 1, nick: -1 } });
  const taken = badFields(409, [['team_id', 'nick'], 'already_exists']);
  it.each([
    [duplicate, taken],
    [new MongoBulkWriteError({ message, code: 11000, writeErrors: [] }, {}), taken],
    [new mongoose.Error('Taken', { cause: duplicate }), badFields(409, [['team_id', 'nick'], 'Taken'])],
    [new MongoServerError({ message: 'private text', code: 112 }), says(503, 'service_unavailable')],
    [new MongoServerError({ message: 'private text', code: 2 }), stays500],
    [new mongoose.Error.DocumentNotFoundError({ a: 's3cret' }, 'M'), says(404, 'not_found')],
    [new mongoose.Error.VersionError({ _doc: { _id: 1 } }, 1, ['a']), says(409, 'optimistic_locking')],
  ])('answers server error %#', async (error, reply) => expect(await check(throwing(error))).toEqual(reply));
});
