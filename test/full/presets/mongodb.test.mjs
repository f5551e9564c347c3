// MongoDB on a real server: the bare driver, and Mongoose 8 and 9.
import { mongoose as preset } from 'error-negotiator/presets';
import createError from 'http-errors';
import { beforeAll, describe, expect, it } from 'vitest';
import * as codes from '../../../src/libraries/databases/mongo-codes.ts';
import { caught, setUp } from '../../support/doubles.mjs';
import { throwing } from '../../support/hosts.mjs';
import { badFields, replyOf } from '../../support/presets.mjs';
import { withWrapped, WRAPPINGS } from '../support/corpus/wrappings.mjs';
import { available, SECRET } from '../support/databases.mjs';
import {
  createMongoDatabase,
  MONGO_FAILURES,
  mongoFailures,
  MONGOOSE_FAILURES,
  MONGOOSES,
  newName,
  using,
  usingModels,
  WORD,
} from '../support/mongo.mjs';

const VALUES = new RegExp(`${SECRET}|${WORD}|aaaaaaaa|\\b(?:120|4711)\\b`);

function answer(thrown, body = {}, config = {}) {
  const { ErrorHandler, records } = setUp({ presets: [preset()], ...config });
  const reply = ErrorHandler.toReply(thrown, { url: '/', headers: {}, body });
  // A frame may have any number in it.
  const logged = JSON.stringify([records.map(({ text, ...record }) => record), reply.body]).replace(
    /\\n +at [^\\"]*/g,
    '',
  );
  return { ...reply, ...records[0], logged };
}

/** Wraps an error as Waterline wraps an adapter's. `sails/mongo.test.mjs` has those that a real app can provoke. */
const inAdapterError = (raw) =>
  Object.assign(new Error(`Unexpected error from database adapter: ${raw.message}`), {
    name: 'AdapterError',
    modelIdentity: 'person',
    raw,
  });

describe.skipIf(!available.mongodb)('MongoDB', () => {
  let failures, database;
  beforeAll(async () => {
    failures = new Map((await mongoFailures()).map((each) => [each.name, each]));
    database = await createMongoDatabase();
  });

  describe.each([
    ...Object.keys(MONGO_FAILURES).map((name) => `mongodb: ${name}`),
    ...Object.keys(MONGOOSES).flatMap((library) =>
      Object.keys(MONGOOSE_FAILURES).map((name) => `${library}: ${name}`),
    ),
  ])('%s', (name) => {
    it('gets its status and its field', async () => {
      const { error, status, field } = failures.get(name);
      const { status: sent, body } = await replyOf('mongoose', throwing(error));
      expect(sent).toBe(status);
      if (status < 500) expect(body.errors.flatMap(({ fields }) => fields)).toEqual(field ? [field] : []);
      if (status === 503) expect(answer(createError(400, 'No', { cause: error })).level).toBe('warn');
    });

    it("is logged with the server's words, its codes and its field", () => {
      const { error, words, field } = failures.get(name);
      const { err, logged } = answer(error, {}, { debug: true });
      expect(logged).toMatch(words);
      if (error.code) expect(err.code).toBe(error.code);
      if (error.codeName) expect(err.codeName).toBe(error.codeName);
      if (field) expect(`${err.fields} ${err.issues} ${err.message}`).toContain(field);
    });

    it('is logged with no value, in any wrapping', () => {
      const { error } = failures.get(name);
      const holding = Object.entries(WRAPPINGS).filter(([, { keeps }]) => keeps !== 'text');
      for (const [wrapping, wrap] of [
        ...holding,
        ['AdapterError', inAdapterError],
        ['a spread', WRAPPINGS['a spread']],
      ]) {
        if (wrapping === 'a spread' && !error.errorLabelSet) continue;
        for (const debug of [false, true]) {
          const { ErrorHandler, records } = setUp({ debug });
          const reply = withWrapped(wrap, error, ErrorHandler, (thrown) => ErrorHandler.toReply(thrown));
          const logged = JSON.stringify([records.map(({ text, ...record }) => record), reply?.body.debug]);
          expect(logged.replace(/\\n +at [^\\"]*/g, ''), wrapping).not.toMatch(VALUES);
        }
      }
    });
  });

  it.each(['swapped coordinates', 'no permission to read', '$toObjectId', '$inc on a text'])(
    'neither sends nor logs the values in a bare copy of its text: %s',
    (name) => {
      const { body, logged } = answer(
        createError(400, `Could not save: ${failures.get(`mongodb: ${name}`).error.message}`),
      );
      expect(body.message).toBe('bad_request');
      expect(answer(new Error(failures.get(`mongodb: ${name}`).error.message)).logged + logged).not.toMatch(
        VALUES,
      );
    },
  );

  it('refuses a document that grows too large, and takes a result that does for a fault', async () => {
    await using(database, {}, async ({ db }) => {
      const [posts, text] = [db.collection(newName()), 'x'.repeat(9e6)];
      await posts.insertMany([{ text }, { text }]);
      const grow = { $set: { copy: text } };
      for (const [call, status] of [
        [() => posts.updateOne({}, grow), 422],
        [() => posts.findOneAndUpdate({}, grow), 422],
        [() => posts.aggregate([{ $facet: { rows: [{ $match: {} }] } }]).toArray(), 500],
        [() => posts.findOne({}, { projection: { text: 1, copy: '$text' } }), 500],
      ]) {
        const error = await caught(call);
        expect([error.code, answer(error).status]).toEqual([10334, status]);
      }
    });
  });

  it('answers each of these codes, by the name that the server has for it', async () => {
    const appName = newName();
    const listed = [
      ...codes.DUPLICATE,
      codes.SCHEMA_REFUSAL,
      ...codes.REFUSED_VALUE,
      ...codes.UNAVAILABLE,
      ...codes.CODE_NAMES.keys(),
    ];
    const answered = {};
    await using(database, {}, async ({ client }) => {
      const failWith = (errorCode) =>
        client.db('admin').command({
          configureFailPoint: 'failCommand',
          mode: { times: 1 },
          data: { failCommands: ['count'], errorCode, appName },
        });
      // The server ends if it is told to make up one of these two, because they need details. Real cases cover them.
      const made = [...listed, 8, 13, 18, 26, 43, 59, 79, 100, 241].filter(
        (code) => code !== 11000 && code !== 121,
      );
      for (const code of new Set(made)) {
        await failWith(code);
        const error = await caught(() =>
          using(database, { appName, retryReads: false }, ({ db }) => db.command({ count: 'people' })),
        );
        expect(codes.CODE_NAMES.get(code) ?? error.codeName).toBe(error.codeName);
        (answered[answer(error).status] ??= []).push(error.codeName);
      }
    });
    expect(Object.fromEntries(Object.entries(answered).map(([status, names]) => [status, names.join(' ')])))
      .toMatchInlineSnapshot(`
      {
        "409": "Location11001",
        "422": "Location16755 Location16756 Location13026 Location13027 Location13067 Location13068 Location16804 Location17261 Location17262 BSONObjectTooLarge OBSOLETE_KeyTooLong Location17419 Location17420",
        "500": "BadValue FailedToParse TypeMismatch PathNotViable ConflictingUpdateOperators ImmutableField UnknownError Unauthorized AuthenticationFailed NamespaceNotFound CursorNotFound CommandNotFound UnknownReplWriteConcern UnsatisfiableWriteConcern ConversionFailure",
        "503": "HostUnreachable HostNotFound NetworkTimeout SocketException ShutdownInProgress PrimarySteppedDown LegacyNotPrimary NotWritablePrimary InterruptedAtShutdown InterruptedDueToReplStateChange NotPrimaryNoSecondaryOk NotPrimaryOrSecondary FailedToSatisfyReadPreference ReadConcernMajorityNotAvailableYet LockTimeout MaxTimeMSExpired WriteConcernTimeout NetworkInterfaceExceededTimeLimit ExceededTimeLimit TransactionExceededLifetimeLimitSeconds Interrupted WriteConflict OutOfDiskSpace",
      }
    `);
  });

  it('gives a schema refusal a field error for each broken rule', async () => {
    const refused = () =>
      using(database, {}, ({ adults }) => adults.insertOne({ age: 3, home: { zip: 'x' } }));
    expect(await replyOf('mongoose', refused)).toEqual(
      badFields(422, ['age', ['min %s', 18]], ['home.zip', 'invalid_type'], ['name', 'required']),
    );
  });

  it("logs a visitor's refused field as a sample, and the server's own at warn", () => {
    const levelOf = (name, body) => answer(failures.get(name).error, body).level;
    expect([
      levelOf('mongodb: duplicate', { email: 'x' }),
      levelOf('mongodb: schema refusal in insertMany', { home: { zip: WORD } }),
      levelOf('Mongoose 8: a bad value in a pushed subdocument', { age: WORD }),
      levelOf('Mongoose 9: a bad value in a pushed subdocument', { tree: { age: WORD } }),
      levelOf('mongodb: duplicate', { note: 'x' }),
      levelOf('mongodb: schema refusal', { name: 'x' }),
      levelOf('Mongoose 9: a bad value in a pushed subdocument', { age: 3 }),
    ]).toEqual(['info', 'info', 'info', 'info', 'warn', 'warn', 'warn']);
  });

  it('loses the bare values that the app has added to a duplicate, and keeps its words', () => {
    const cause = failures.get('mongodb: duplicate').error;
    const { err } = answer(
      new Error(`Order 1234567: ${cause.message} for ann@example.com, 5551234567`, { cause }),
    );
    expect(err.message).toMatch(/^Order 1234567: E11000 .* index: email_1 \?$/);
    const retried = answer(new Error(`${cause.message} (attempt 2 of 3)`, { cause }));
    expect(retried.err.message).toMatch(/ index: email_1 \(attempt 2 of 3\)$/);
  });

  it("loses the values that the app has quoted beside Mongoose's failed cast", () => {
    const cause = failures.get('Mongoose 9: a bad value in a filter').error;
    const message = `${cause.message} (row: ${JSON.stringify({ name: SECRET, pin: 4711 })})`;
    expect(answer(new Error(message, { cause })).logged).not.toMatch(VALUES);
  });

  it("keeps the server's words after a prefix that the app has put on its message", async () => {
    const search = ({ people }) => people.findOne({ $text: { $search: SECRET } });
    const error = await caught(() => using(database, {}, search));
    error.message = `Search failed: ${error.message}`;
    expect(answer(error).err.message).toBe('Search failed: text index required for $text query');
  });

  it.each(['duplicate', 'unknown stage'])(
    'loses the values in a message that the app has put on its %s',
    (name) => {
      const { error } = failures.get(`mongodb: ${name}`);
      for (const message of [
        `Could not register "${SECRET}"`,
        `${SECRET}@a.example is taken`,
        `Duplicate value: ${JSON.stringify({ nick: SECRET })}`,
        `Report for "${SECRET}": ${error.message}`,
        `${error.message} for "${SECRET}"`,
      ])
        expect(
          withWrapped((each) => Object.assign(each, { message }), error, null, answer).logged,
        ).not.toMatch(VALUES);
    },
  );

  it("takes a failed cast's message for Mongoose's, even without its quotation marks", () => {
    const reword = (error) =>
      Object.assign(error, { message: error.message.replaceAll('"', ''), status: 400 });
    const { body } = withWrapped(reword, failures.get('Mongoose 9: a malformed id').error, null, answer);
    expect(body.message).toBe('bad_fields');
  });

  describe("a message of the app's", () => {
    const spread = (name, message, statusCode) => ({ ...failures.get(name).error, message, statusCode });
    const search = () => using(database, {}, ({ people }) => people.findOne({ $text: { $search: SECRET } }));

    it.each([
      ['mongodb: duplicate', 'Email is taken', 409],
      ['mongodb: duplicate in insertMany', 'Email is taken', 409],
      ['Mongoose 9: no document', 'User not found', 404],
      ['Mongoose 8: a malformed id', 'Resource not found', 404],
      ['Mongoose 9: a malformed id', 'Resource not found', 404],
    ])('is sent from a spread of %s, with or without the preset', (name, message, status) => {
      for (const presets of [[], [preset()]]) {
        const { logged, ...reply } = answer(spread(name, message, status), {}, { presets, debug: true });
        expect(reply).toMatchObject({ status, body: { message } });
        expect(logged).not.toMatch(VALUES);
      }
    });

    it.each([
      ['all', (text) => `Could not save: ${text}`],
      ['the start', (text) => text.slice(0, -5)],
      ['the end', (text) => `Taken${text.slice(-40)}`],
      ['the middle', (text) => text.slice(5, -5)],
    ])("is not sent if it has %s of the server's", (_, reword) => {
      const { message } = failures.get('mongodb: $inc of a text').error;
      const { body, logged } = answer(
        spread('mongodb: $inc of a text', reword(message), 409),
        {},
        { debug: true },
      );
      expect(body.message).toBe('conflict');
      expect(logged).not.toMatch(VALUES);
    });

    it.each([false, true])(
      "is logged as it is, beside the server's reason. Stack read: %s",
      async (isRead) => {
        const error = await caught(search);
        if (isRead) void error.stack;
        error.message = 'Search failed: products are still being indexed';
        expect(answer(error).err).toMatchObject({
          message: error.message,
          reason: 'text index required for $text query',
        });
      },
    );
  });

  it.each(['', 'Search failed: '])(
    'keeps the path and the model in a copy of a failed cast after %j',
    (lead) => {
      const { message } = failures.get('Mongoose 9: a bad value in a filter').error;
      const { err, logged } = answer(new Error(lead + message));
      expect(err.message).toMatch(/Cast to Number failed for value \?.* at path "age" for model "people"$/);
      expect(logged).not.toMatch(VALUES);
    },
  );

  it.each(Object.entries(MONGOOSES))(
    "%s keeps its words around a method's name",
    async (library, mongoose) => {
      const model = (options) =>
        new mongoose.Mongoose().model(
          'b',
          new mongoose.Schema({}, { autoCreate: false, autoIndex: false, ...options }),
        );
      const messageOf = async (action) => answer(await caught(action)).err.message;
      expect(await messageOf(() => new mongoose.Mongoose().connect(undefined))).toMatch(
        /^The `uri` parameter to `openUri\(\)` must be a string, got "undefined"\. Make sure/,
      );
      expect(await messageOf(() => model({ bufferCommands: false }).findOne())).toMatch(
        /^Cannot call `bs\.findOne\(\)` before initial connection is complete/,
      );

      const timeout = await caught(() => model({ bufferTimeoutMS: 10 }).findOne());
      timeout.message += ' (loading user)';
      expect(answer(timeout)).toMatchObject({ status: 503, err: { message: timeout.message } });
    },
  );

  it.each(Object.entries(MONGOOSES))("%s keeps the schema's own sentences", async (library, mongoose) => {
    expect(answer(failures.get(`${library}: duplicate`).error).body).toEqual(
      badFields(409, ['email', 'That address is taken']).body,
    );
    const rating = () => usingModels(mongoose, database, ({ Person }) => Person.create({ rating: 0 }));
    expect(await replyOf('mongoose', rating)).toEqual(badFields(422, ['rating', 'Rating must be above 1.0']));
  });
});

it.each([
  'Expected { name: \'Ann\' } or {"name":"Ann"}',
  'Use std::vector :: not a list',
  'The _id: field is missing',
  'Invalid config: expected { mode: "live" } but STRIPE_MODE is unset in region eu-west-1',
  'ejs:2\n 1| <%- include(\'head\', { title: "Home" }) %>\n >> 2| <%= user.name %>\n\nuser is not defined',
])("leaves the app's own %j alone", (text) =>
  expect(answer(createError(400, text))).toMatchObject({ body: { message: text }, err: { message: text } }),
);

it("keeps the words of the app's own class with a name like the driver's", () => {
  const message = 'OrderRepo: tenant shard eu2 unreachable after 3 retries';
  expect(answer(Object.assign(new Error(message), { name: 'MongoRepositoryError' })).err.message).toBe(
    message,
  );
});
