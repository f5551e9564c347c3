// Failures of a real MongoDB, through the bare driver and through Mongoose. Each has a value that no log may have.
import { randomUUID } from 'node:crypto';
import { Decimal128, MongoClient, ObjectId } from 'mongodb';
import mongoose9 from 'mongoose';
import mongoose8 from 'mongoose8';
import { caught } from '../../support/doubles.mjs';
import { closedPort, relayTo } from '../../support/ports.mjs';
import { available, SECRET } from './databases.mjs';

/** This value has nothing but letters, so no rule on numbers takes it out. */
export const WORD = 'wombat';
/** This one has every character that could end a quotation or a document early. */
export const TRICKY = `it's "${WORD}" } ] ) ${WORD} { ${SECRET}`;

export const newName = () => `d${randomUUID().replaceAll('-', '')}`;

export const mongoUrl = (database, { port = available.mongodb, login = 'root:root@', ...options } = {}) =>
  `mongodb://${login}127.0.0.1:${port}/${database}?${new URLSearchParams({ directConnection: true, authSource: 'admin', ...options })}`;

const [ID, OTHER_ID] = ['a', 'b'].map((digit) => new ObjectId(digit.repeat(24)));
const ann = { _id: ID, email: `${SECRET}@a.example`, name: WORD, hash: TRICKY, age: 30, tags: [WORD] };

/** Makes a database with `people`, whose email is unique, `places` with a geo index, and `adults` with a schema. */
export async function createMongoDatabase() {
  const name = newName();
  await using(name, {}, async ({ db, people }) => {
    await people.createIndex({ email: 1 }, { unique: true });
    await people.insertMany([ann, { _id: OTHER_ID, email: 'bo@a.example' }]);
    await db
      .collection('places')
      .createIndexes([{ key: { at: '2dsphere' } }, { key: { flat: '2d' } }, { key: { about: 'text' } }]);
    const properties = {
      age: { bsonType: 'int', minimum: 18 },
      home: { properties: { zip: { bsonType: 'int' } } },
    };
    await db.createCollection('adults', { validator: { $jsonSchema: { required: ['name'], properties } } });
  });
  return name;
}

export async function using(database, options, action) {
  const client = new MongoClient(mongoUrl(database, options));
  try {
    const db = client.db();
    const [people, places, adults] = ['people', 'places', 'adults'].map((name) => db.collection(name));
    return await action({ client, db, people, places, adults, database });
  } finally {
    await client.close();
  }
}

const update =
  (changes) =>
  ({ people }) =>
    people.updateOne({ _id: ID }, changes);
const project =
  (value) =>
  ({ people }) =>
    people.aggregate([{ $match: { _id: ID } }, { $project: { value } }]).toArray();
const pipeline =
  (stage) =>
  ({ people }) =>
    people.aggregate([stage]).toArray();
const place =
  (more) =>
  ({ places }) =>
    places.insertOne({ hash: TRICKY, owner: WORD, ...more });
const point = (...coordinates) => ({ at: { type: 'Point', coordinates } });
const sleeping = (ms) => ({ $where: `sleep(${ms}) || this.age === '${WORD}'` });
const slowly = sleeping(300);

async function conflicting({ client, people }) {
  const [first, second] = [client.startSession(), client.startSession()];
  for (const session of [first, second]) session.startTransaction();
  try {
    for (const session of [first, second])
      await people.updateOne({ _id: ID }, { $set: { note: WORD } }, { session });
  } finally {
    await Promise.all([first.endSession(), second.endSession()]);
  }
}

/** Runs `action` on a client of its own, which has these options. */
const elsewhere =
  (optionsOf, action = ({ people }) => people.insertOne({ name: WORD })) =>
  async ({ database, client }) =>
    using(database, await optionsOf(client), action);

async function stranger(client) {
  const user = newName();
  await client.db('admin').command({ createUser: user, pwd: WORD, roles: [] });
  return { login: `${user}:${WORD}@` };
}

/** The write never reaches the server. `how` is what becomes of its connection. */
const interrupted =
  (write, how, options) =>
  async ({ database }) => {
    const relay = await relayTo(available.mongodb, SECRET, how);
    return using(database, { port: relay.port, retryWrites: false, ...options }, (given) =>
      write(given).finally(relay.close),
    );
  };

/** The server goes away after the client has connected. */
const gone =
  (write) =>
  async ({ database }) => {
    const relay = await relayTo(available.mongodb);
    return using(database, { port: relay.port, serverSelectionTimeoutMS: 1000 }, async (given) => {
      await given.people.findOne();
      relay.close();
      await caught(() => given.people.findOne());
      return write(given);
    });
  };

const BULK_WRITES = {
  insertMany: ({ people }) => people.insertMany([{ name: SECRET }]),
  bulkWrite: ({ people }) =>
    people.bulkWrite([{ insertOne: { document: { name: SECRET } } }], { ordered: false }),
  'client.bulkWrite': ({ client, database }) =>
    client.bulkWrite([{ namespace: `${database}.people`, name: 'insertOne', document: { name: SECRET } }]),
};
const BULK_OUTAGES = Object.entries(BULK_WRITES).flatMap(([name, write]) => [
  [`reset in ${name}`, [interrupted(write), 503, /ECONNRESET/]],
  [
    `socketTimeoutMS in ${name}`,
    [interrupted(write, 'pause', { socketTimeoutMS: 1000 }), 503, /to 127\.0\.0\.1:\d+ timed out/],
  ],
  [`refused in ${name}`, [gone(write), 503, /ECONNREFUSED 127\.0\.0\.1:\d+/]],
]);

/** The query never reaches the server, so the driver's own time limit ends it. */
const stalling =
  (options) =>
  async ({ database }) => {
    const relay = await relayTo(available.mongodb, WORD, 'pause');
    return using(database, { port: relay.port, retryReads: false, ...options }, ({ people }) =>
      people.findOne({ name: WORD }).finally(relay.close),
    );
  };

/** Each is `[action, status, words that the log must have, field]`. The status is that of `mongoose()`. */
export const MONGO_FAILURES = {
  duplicate: [
    ({ people }) => people.insertOne({ email: ann.email }),
    409,
    /duplicate key error.*index: email_1/,
    'email',
  ],
  'duplicate in insertMany': [
    ({ people }) => people.insertMany([{ email: ann.email }]),
    409,
    /index: email_1/,
    'email',
  ],
  'duplicate in an update': [
    ({ people }) => people.findOneAndUpdate({ _id: OTHER_ID }, { $set: { email: ann.email } }),
    409,
    /index: email_1/,
    'email',
  ],
  'duplicate in client.bulkWrite': [
    ({ client, database }) =>
      client.bulkWrite([
        { namespace: `${database}.people`, name: 'insertOne', document: { email: ann.email } },
      ]),
    409,
    /index: email_1/,
    'email',
  ],
  'swapped coordinates': [
    place(point(10, 120)),
    422,
    /Can't extract geo keys.*Longitude\/latitude is out of bounds/,
  ],
  'missing coordinates': [place({ at: { type: 'Point' } }), 422, /Can't extract geo keys.*must be an array/],
  'unknown geometry': [place({ at: { type: WORD, coordinates: [1, 2] } }), 422, /Can't extract geo keys/],
  'swapped coordinates in insertMany': [
    ({ places }) => places.insertMany([{ hash: TRICKY, ...point(10, 120) }]),
    422,
    /Can't extract geo keys/,
  ],
  'point outside a 2d index': [place({ flat: [500, 500] }), 422, /point not in interval/],
  'unknown language': [
    place({ about: 'a', language: `${WORD} ${WORD}` }),
    422,
    /language override unsupported/,
  ],
  'bad point in a query': [
    ({ places }) =>
      places.findOne({ at: { $near: { $geometry: { type: 'Point', coordinates: [WORD, 120] } } } }),
    500,
    /invalid (?:point|argument) in geo near query/,
  ],
  'schema refusal': [
    ({ adults }) => adults.insertOne({ name: WORD, age: 3, hash: TRICKY }),
    422,
    /Document failed validation/,
    'age',
  ],
  'schema refusal of a missing field': [
    ({ adults }) => adults.insertOne({ hash: TRICKY }),
    422,
    /Document failed validation/,
    'name',
  ],
  'schema refusal in insertMany': [
    ({ adults }) => adults.insertMany([{ name: WORD, home: { zip: WORD } }]),
    422,
    /Document failed validation/,
    'home.zip',
  ],
  'schema refusal in client.bulkWrite': [
    ({ client, database }) =>
      client.bulkWrite([
        { namespace: `${database}.adults`, name: 'insertOne', document: { name: WORD, age: WORD } },
      ]),
    422,
    /Document failed validation/,
  ],
  $toObjectId: [project({ $toObjectId: '$hash' }), 500, /Failed to parse objectId.*Invalid string length/],
  $toInt: [project({ $toInt: '$name' }), 500, /Failed to parse number/],
  $toDate: [project({ $toDate: '$name' }), 500, /Error parsing date string/],
  $toDecimal: [project({ $toDecimal: '$hash' }), 500, /Failed to parse number/],
  'unknown time zone': [
    project({ $dateToString: { date: new Date(), timezone: '$name' } }),
    500,
    /unrecognized time zone identifier/,
  ],
  'unknown unit': [
    project({ $dateAdd: { startDate: new Date(), unit: '$name', amount: 1 } }),
    500,
    /unknown time unit value/,
  ],
  'unknown type': [project({ $convert: { input: 1, to: '$name' } }), 500, /Unknown type name/],
  'text in $multiply': [
    project({ $multiply: ['$name', 2] }),
    500,
    /\$multiply only supports numeric types, not string/,
  ],
  'unknown variable': [project('$$totl'), 500, /Use of undefined variable: totl/],
  'unknown stage': [pipeline({ $macth: { name: WORD } }), 500, /pipeline stage name: '\$macth'/],
  'unknown group operator': [
    pipeline({ $group: { _id: WORD, total: { $summ: 1 } } }),
    500,
    /unknown group operator '\$summ'/,
  ],
  'an index with another name': [
    ({ people }) => people.createIndex({ email: 1 }, { unique: true, name: 'by_email' }),
    500,
    /different name: email_1/,
  ],
  'an index with other options': [({ people }) => people.createIndex({ email: 1 }), 500, /name: \W+email_1/],
  '$inc of a text': [update({ $inc: { age: TRICKY } }), 500, /Cannot increment with non-numeric argument/],
  '$inc on a text': [
    update({ $inc: { name: 1 } }),
    500,
    /Cannot apply \$inc to a value of non-numeric type/,
    'name',
  ],
  '$mul of a text': [
    update({ $mul: { age: WORD } }),
    500,
    /Cannot multiply with non-numeric argument/,
    'age',
  ],
  '$push on a text': [
    update({ $push: { name: WORD } }),
    500,
    /must be an array but is of type string/,
    'name',
  ],
  '$set inside a text': [update({ $set: { 'hash.salt': 1 } }), 500, /Cannot create field/, 'salt'],
  '$pop with a text': [update({ $pop: { tags: WORD } }), 500, /Expected a number/],
  '$rename with an object': [
    update({ $rename: { name: { to: WORD } } }),
    500,
    /field for \$rename must be a string/,
  ],
  'conflicting paths': [
    update({ $set: { name: WORD }, $unset: { name: 1 } }),
    500,
    /path 'name' would create a conflict at 'name'/,
    'name',
  ],
  'changed _id': [update({ $set: { _id: WORD } }), 500, /would modify the immutable field/, '_id'],
  'replaced _id': [
    ({ people }) => people.replaceOne({ _id: ID }, { _id: WORD }),
    500,
    /was found to have been altered/,
  ],
  'unknown operator': [
    ({ people }) => people.findOne({ name: { $like: WORD } }),
    500,
    /unknown operator: \$like/,
  ],
  'bad regular expression': [
    ({ people }) => people.findOne({ name: { $regex: `(${WORD}` } }),
    500,
    /Regular expression is invalid/,
  ],
  '$size of a text': [
    ({ people }) => people.findOne({ tags: { $size: WORD } }),
    500,
    /Failed to parse \$size/,
  ],
  'unknown hint': [
    ({ people }) =>
      people.findOne({ name: WORD, age: 4711, $or: [{ hash: /wombat/ }, { tags: WORD }] }, { hint: 'nope' }),
    500,
    /hint provided does not correspond to an existing index/,
  ],
  'failed script': [
    ({ people }) => people.findOne({ $where: 'throw this.name' }),
    500,
    /uncaught exception|JSInterpreterFailure/,
  ],
  'a unique index over duplicates': [
    async ({ db }) => {
      const twins = db.collection(newName());
      await twins.insertMany([{ nick: WORD }, { nick: WORD }]);
      await twins.createIndex({ nick: 1 }, { unique: true });
    },
    409,
    /index: nick_1/,
    'nick',
  ],
  'bad decimal': [() => Decimal128.fromString(WORD), 500, /not a valid Decimal128 string/],
  'bad sort direction': [
    ({ people }) => people.find().sort({ name: WORD }).toArray(),
    500,
    /Invalid sort direction/,
  ],
  'malformed id': [() => new ObjectId(WORD), 400, /24 character hex string/],
  'no permission to read': [
    elsewhere(stranger, ({ people }) => people.findOne({ resetCode: TRICKY })),
    500,
    /not authorized on \S+ to execute command/,
  ],
  'no permission to update': [
    elsewhere(stranger, update({ $set: { hash: TRICKY } })),
    500,
    /not authorized on/,
  ],
  'no login': [elsewhere(() => ({ login: '' })), 500, /requires authentication/],
  'wrong password': [elsewhere(() => ({ login: `root:${WORD}@` })), 500, /Authentication failed/],
  'unsatisfiable write concern': [
    ({ people }) => people.insertOne({ email: newName(), name: WORD }, { writeConcern: { w: 5 } }),
    500,
    /Not enough data-bearing nodes/,
  ],
  'write conflict': [conflicting, 503, /Write conflict/],
  // The server words it otherwise if the time is up before the query has begun, as a short one can be on a busy machine.
  maxTimeMS: [
    ({ people }) => people.findOne(sleeping(60_000), { maxTimeMS: 1000 }),
    503,
    /exceeded time limit/,
  ],
  socketTimeoutMS: [stalling({ socketTimeoutMS: 1000 }), 503, /to 127\.0\.0\.1:\d+ timed out/],
  'exhausted pool': [
    elsewhere(
      () => ({ maxPoolSize: 1, waitQueueTimeoutMS: 20 }),
      ({ people }) => Promise.all([people.findOne(slowly), people.findOne(slowly)]),
    ),
    503,
    /Timed out while checking out a connection/,
  ],
  'stepped down': [
    elsewhere(() => ({ port: available.steppedDown, login: '', retryWrites: false })),
    503,
    /not primary/,
  ],
  refused: [
    elsewhere(async () => ({ port: await closedPort(), serverSelectionTimeoutMS: 50 })),
    503,
    /ECONNREFUSED 127\.0\.0\.1:\d+|timed out after/,
  ],
  reset: [interrupted(({ people }) => people.insertOne({ name: SECRET })), 503, /ECONNRESET/],
  ...Object.fromEntries(BULK_OUTAGES),
  'stepped down in insertMany': [
    elsewhere(() => ({ port: available.steppedDown, login: '', retryWrites: false }), BULK_WRITES.insertMany),
    503,
    /not primary/,
  ],
};

export const MONGOOSES = { 'Mongoose 8': mongoose8, 'Mongoose 9': mongoose9 };

/** Runs `action` with models over the collections of `createMongoDatabase`. */
export async function usingModels(mongoose, database, action) {
  const connection = await mongoose
    .createConnection(mongoUrl(database), { autoIndex: false, autoCreate: false })
    .asPromise();
  const model = (name, fields, options) => connection.model(name, new mongoose.Schema(fields, options), name);
  const Person = model(
    'people',
    {
      email: { type: String, unique: [true, 'That address is taken'] },
      name: String,
      age: Number,
      rating: { type: Number, min: [1, 'Rating must be above 1.0'] },
      tags: [String],
      trees: [{ age: Number }],
      home: new mongoose.Schema({ zip: Number }),
    },
    { optimisticConcurrency: true },
  );
  const Place = model('places', { hash: String, at: { type: { type: String }, coordinates: [Number] } });
  try {
    return await action({ Person, Place });
  } finally {
    await connection.close();
  }
}

export const MONGOOSE_FAILURES = {
  duplicate: [({ Person }) => Person.create({ email: ann.email }), 409, /index: email_1/, 'email'],
  'swapped coordinates': [
    ({ Place }) => Place.create({ hash: TRICKY, ...point(10, 120) }),
    422,
    /Can't extract geo keys/,
  ],
  'a text as the filter': [({ Person }) => Person.find(TRICKY), 500, /must be an object/],
  'a text for a subdocument': [({ Person }) => Person.create({ home: WORD }), 422, /home/, 'home'],
  'a bad value in a filter': [
    ({ Person }) => Person.find({ age: TRICKY }),
    422,
    /Cast to Number failed/,
    'age',
  ],
  'a bad value in a pushed subdocument': [
    ({ Person }) => Person.updateOne({}, { $push: { trees: { age: WORD } } }),
    422,
    /age/,
    'trees.age',
  ],
  'a malformed id': [({ Person }) => Person.findById(WORD), 400, /Cast to ObjectId failed/, '_id'],
  'insertMany with throwOnValidationError': [
    ({ Person }) => Person.insertMany([{ age: WORD }], { ordered: false, throwOnValidationError: true }),
    422,
    /age/,
    'age',
  ],
  'bulkWrite with throwOnValidationError': [
    ({ Person }) =>
      Person.bulkWrite([{ updateOne: { filter: { age: WORD }, update: { name: WORD } } }], {
        ordered: false,
        throwOnValidationError: true,
      }),
    422,
    /age/,
    'age',
  ],
  'no document': [({ Person }) => Person.findOne({ name: TRICKY }).orFail(), 404, /No document found/],
  'a changed document': [
    async ({ Person }) => {
      const { id } = await Person.create({ email: newName() });
      const copies = [await Person.findById(id), await Person.findById(id)];
      for (const copy of copies) await copy.set({ name: WORD }).save();
    },
    409,
    /No matching document found/,
  ],
  'an unknown path to populate': [
    ({ Person }) => Person.findOne({ name: WORD }).populate('boss'),
    500,
    /Cannot populate path/,
    'boss',
  ],
};

/** Gives what each failure throws, by library and by name. */
export async function mongoFailures() {
  const database = await createMongoDatabase();
  const found = [];
  const collect = (library, failures) => async (given) => {
    for (const [failure, [action, status, words, field]] of Object.entries(failures))
      found.push({
        name: `${library}: ${failure}`,
        error: await caught(() => action(given)),
        status,
        words,
        field,
      });
  };
  await using(database, {}, collect('mongodb', MONGO_FAILURES));
  for (const [library, mongoose] of Object.entries(MONGOOSES))
    await usingModels(mongoose, database, collect(library, MONGOOSE_FAILURES));
  return found;
}
