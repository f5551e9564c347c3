// The costliest requests that we know. The tests hold each to the limits, and the benchmark times them.
// Each is `(size) => ({ req, fail })`. The body has about `size` bytes as JSON, and `fail` is the app's route.
const Ajv = require('ajv');
const cv = require('class-validator');
const createError = require('http-errors');
const Joi = require('joi');
const v = require('valibot');
const yup = require('yup');
const { z } = require('zod');
const { z: z3 } = require('zod3');

const times = (count, make) => Array.from({ length: Math.floor(count) }, (_, index) => make(index));
const keyed = (count, entry) => Object.fromEntries(times(count, entry));
const id = (index) => index.toString(36);
const posting = (body, route, more) => ({
  req: { method: 'POST', url: '/orders', headers: {}, body, ...more },
  fail: () => route(body),
});
const raise = (error) => {
  throw error;
};
const wrapped = (cause, depth) =>
  depth === 0 ? cause : wrapped(new Error(`Step ${depth} failed: ${cause.message}`, { cause }), depth - 1);
const withStatus = (status, action) => {
  try {
    action();
  } catch (error) {
    throw Object.assign(error, { status });
  }
};

/** One key that is in the path of every issue. With more issues than this, Zod overflows its own stack. */
const longKey = (size, issues = Math.min(size / 4.2, 100_000)) => ({
  ['k'.repeat(size / 2)]: times(issues, () => 0),
});
const manyKeys = (size) => keyed(size / 9.1, (index) => [id(index).padStart(4, '0'), 0]);
const dotTokens = () => keyed(200, (index) => [`token${index}`, '.']);
const listsOfTexts = (zod) => zod.record(zod.string(), zod.array(zod.string()));
const mysqlError = (sql) =>
  Object.assign(new Error(`${sql} - Duplicate entry 'a' for key 'email'`), {
    errno: 1062,
    sqlState: '23000',
    sqlMessage: "Duplicate entry 'a' for key 'email'",
    sql,
  });

/** A list in a list, as deep as fits in `size` bytes, around a value that no schema below allows. */
const nestedList = (size) => times(size / 2, () => 0).reduce((inner) => [inner], true);
const nestedObject = (size) => times(size / 6, () => 0).reduce((a) => ({ a }), { name: 1 });
const thrownBy = (action) => {
  try {
    return action();
  } catch (error) {
    return error;
  }
};

class Tree {}
cv.IsString()(Tree.prototype, 'name');
cv.ValidateNested()(Tree.prototype, 'a');
const asTree = ({ a, ...rest }) => Object.assign(new Tree(), rest, a && { a: asTree(a) });
class Row {}
for (const key of ['name', 'email', 'role']) cv.IsString()(Row.prototype, key);

const zodTree = (zod) => {
  const tree = zod.lazy(() => zod.union([zod.string(), zod.number(), zod.null(), zod.array(tree)]));
  return tree;
};
const valibotTree = v.lazy(() => v.union([v.string(), v.number(), v.array(valibotTree)]));
const yupTree = yup.object({ name: yup.string().required(), a: yup.lazy(() => yupTree.default(undefined)) });
const ajvTree = new Ajv({ allErrors: true }).compile({
  anyOf: [{ type: 'string' }, { type: 'null' }, { type: 'array', items: { $ref: '#' } }],
});
const joiTree = Joi.alternatives(Joi.string(), Joi.number(), Joi.array().items(Joi.link('#tree'))).id('tree');

/** Makes two requests for a recursive schema: one deep item, and a hundred whose failures are thrown together. */
const recursive = (name, nested, check, itemSize = 880) => ({
  [`${name}: a recursive schema`]: () =>
    posting(nested(itemSize), (body) => raise(thrownBy(() => check(body)))),
  [`${name}: a recursive schema, for each of 100 items`]: (size) =>
    posting(
      times(100, () => nested(Math.min(size / 110, itemSize))),
      (body) =>
        raise(
          new AggregateError(
            body.map((item) => thrownBy(() => check(item))),
            'Bad import',
          ),
        ),
    ),
});
Object.assign(exports, { nestedObject, recursive });

/** Parsing and serialising this body is the unit that the limit on time is stated in. */
exports.unitBody = () => manyKeys(1e5);

exports.COSTLY = {
  'Zod 4: one long key over many issues': (size) =>
    posting(longKey(size), (body) => listsOfTexts(z).parse(body)),
  'Zod 4: the same, with a status': (size) =>
    posting(longKey(size), (body) => withStatus(400, () => listsOfTexts(z).parse(body))),
  'Zod 4: the same, as a cause': (size) =>
    posting(longKey(size), (body) =>
      raise(new Error('Bad import', { cause: listsOfTexts(z).safeParse(body).error })),
    ),
  ...recursive('Zod 4', nestedList, (item) => zodTree(z).parse(item)),
  ...recursive('Zod 3', nestedList, (item) => zodTree(z3).parse(item), 80),
  ...recursive('Valibot', nestedList, (item) => v.parse(valibotTree, item)),
  ...recursive('Ajv', nestedList, (item) => ajvTree(item) || new Ajv.ValidationError(ajvTree.errors)),
  ...recursive('Joi', nestedList, (item) => joiTree.validate(item, { abortEarly: false }).error, 200),
  ...recursive('Yup', nestedObject, (item) =>
    yupTree.validateSync(item, { abortEarly: false, strict: true }),
  ),
  ...recursive('class-validator', nestedObject, (item) => cv.validateSync(asTree(item))),
  'Zod 4: 100 errors, each with a message that is read when it is alone': (size) =>
    posting(
      times(100, () => times(Math.min(size / 210, 2500), () => 0)),
      (body) => raise(new AggregateError(body.map((item) => z.array(z.string()).safeParse(item).error))),
    ),
  'Zod 4: many empty objects': (size) =>
    posting(
      times(Math.min(size, 1e6) / 3.03, () => ({})),
      (body) => z.array(z.object({ name: z.string(), email: z.email(), age: z.number() })).parse(body),
    ),
  'class-validator: many empty objects': (size) =>
    posting(
      times(Math.min(size, 1e6) / 3.03, () => ({})),
      (body) => raise(body.flatMap((row) => cv.validateSync(Object.assign(new Row(), row)))),
    ),
  'a long path of dashes, and a duplicate primary key': () =>
    posting(
      {},
      () =>
        raise(
          Object.assign(new Error('duplicate key value violates unique constraint "people_pkey"'), {
            code: '23505',
            severity: 'ERROR',
            routine: '_bt_check_unique',
          }),
        ),
      { url: `/${'-'.repeat(16_000)}` },
    ),
  'Zod 4: unknown keys, in Spanish': (size) =>
    posting(manyKeys(size), (body) => z.strictObject({}).parse(body, { error: z.locales.es().localeError })),
  'Zod 4: many messages about the whole body': (size) =>
    posting(manyKeys(size), (body) =>
      z
        .any()
        .superRefine((all, context) =>
          Object.keys(all).forEach((_, row) => context.addIssue(`Row ${row}x is wrong`)),
        )
        .parse(body),
    ),
  'Zod 4: names that a page escapes': (size) =>
    posting(
      keyed(size / 100, (index) => [`${'&.'.repeat(45)}${index}`, 0]),
      (body) => z.record(z.string(), z.enum(times(100, (index) => `option${index}`))).parse(body),
    ),
  'Zod 3: a long message that is quoted': (size) =>
    posting(longKey(size, 100), (body) => raise(wrapped(listsOfTexts(z3).safeParse(body).error, 1))),
  'Valibot: one long key over many issues': (size) =>
    posting(longKey(size), (body) => v.parse(v.record(v.string(), v.array(v.string())), body)),
  'Ajv: one long key over many issues': (size) =>
    posting(longKey(size, Math.min(size / 4.2, 24_000)), (body) => {
      const branches = { anyOf: [{ type: 'string' }, { type: 'null' }] };
      const schema = { type: 'object', additionalProperties: { type: 'array', items: branches } };
      const validate = new Ajv({ allErrors: true, strict: false }).compile(schema);
      if (!validate(size > 1e5 ? { k: Object.values(body)[0] } : body))
        throw new Ajv.ValidationError(validate.errors);
    }),
  "Joi: a key that reads as Joi's message": (size) =>
    posting({ ['" must be in '.repeat(size / 14.5)]: 0 }, (body) =>
      raise(Joi.object({}).messages({ 'object.unknown': '{#label} is unknown here' }).validate(body).error),
    ),
  'Joi: many unknown keys': (size) =>
    posting(manyKeys(Math.min(size, 1e6)), (body) =>
      raise(Joi.object({}).validate(body, { abortEarly: false }).error),
    ),
  'Yup: unknown keys, in a message that lists them': (size) =>
    posting(manyKeys(size), (body) =>
      yup.object({}).noUnknown('Not these: ${unknown}').strict().validateSync(body),
    ),
  'short secrets, and a long field of their characters': (size) =>
    posting({ ...dotTokens(), text: '=.'.repeat((size - 4000) / 2) }, (body) =>
      raise(wrapped(new Error(`Bad text ${body.text}`), 10)),
    ),
  'secrets that all start alike': (size) =>
    posting(
      { tokens: times(size / 60, (index) => `${'a'.repeat(20)}${id(index)}`), text: 'a'.repeat(size / 2) },
      (body) => raise(wrapped(new Error(`Bad text ${body.text}`), 10)),
    ),
  'many secrets, and a long field in which no piece repeats': (size) =>
    posting(
      {
        tokens: times(100, (index) => `Xk7qZ2p${index}`),
        text: times(size / 4.2, (index) => id(index + 5e4)).join(''),
      },
      (body) => raise(wrapped(new Error(`Bad text ${body.text}`), 10)),
    ),
  'a few secrets that almost match a long field everywhere': (size) =>
    posting(
      { tokens: times(25, (index) => `aaa${id(index + 11)}aaa`), text: 'a'.repeat(size - 500) },
      (body) => raise(wrapped(new Error(`Bad text ${body.text}`), 10)),
    ),
  'many secrets, each under its own name': (size) =>
    posting(
      keyed(size / 16, (index) => [`pin_${id(index)}`, id(index)]),
      () => raise(new Error('No login')),
    ),
  'many secrets under one long name': (size) =>
    posting({ [`${'k'.repeat(size / 2)}_token`]: times(size / 14, id) }, () => raise(new Error('No login'))),
  'a sample that quotes many values of one long name': (size) =>
    posting({ ['k'.repeat(size / 2)]: times(size / 14, id) }, (body) =>
      raise(createError(400, `Unknown: ${Object.values(body)}`)),
    ),
  'many secrets that have encodings': (size) =>
    posting({ tokens: times(size / 70, (index) => `é"${id(index)}`.padEnd(60, '/')) }, () =>
      raise(new Error('No login')),
    ),
  'many empty objects': (size) =>
    posting({ tokens: times(size / 3, () => ({})) }, () => raise(new Error('No login'))),
  'many numbers': (size) =>
    posting({ pin: '1111', rows: times(size / 2, () => 1) }, () => raise(new Error('No login'))),
  'express-validator: unknown fields, all listed in one message': (size) =>
    posting(
      keyed(1000, (index) => [`field${index}`, times(size / 5000, () => 'e')]),
      (body) => {
        const fields = Object.entries(body).map(([path, value]) => ({ path, value, location: 'body' }));
        throw [{ type: 'unknown_fields', msg: `Unknown: ${Object.keys(body).join(', ')}`, fields }];
      },
    ),
  'many passwords that need encoding': (size) =>
    posting({ pw: times(size / 8.5, (index) => `!${id(index + 5e4)}`) }, () => raise(new Error('50% done'))),
  'as many of those as are encoded': (size) =>
    posting({ pw: times(size / 50, (index) => `${id(index)}"é /`.padEnd(44, 'x')) }, () =>
      raise(new Error('50% done')),
    ),
  'a message of many tokens that start alike': (size) =>
    posting({ tokens: times(size / 14, (index) => `Xk7qZ2p${id(index + 5e4)}`) }, (body) =>
      raise(new Error(body.tokens.join(' '))),
    ),
  'a message of many long tokens that start alike': (size) =>
    posting({ tokens: times(size / 310, (index) => 'Xk7qZ2p'.repeat(43) + id(index + 5e4)) }, (body) =>
      raise(wrapped(new Error(body.tokens.join(' ')), 10)),
    ),
  'Zod 4: the largest message that is read': () =>
    posting(
      times(2500, () => 0),
      (body) => withStatus(500, () => z.array(z.string()).parse(body)),
    ),
  'a message of names and values': (size) =>
    posting({ text: times(size / 9, (index) => `pin${id(index)}=1`).join(' ') }, (body) =>
      raise(wrapped(new Error(body.text), 10)),
    ),
  'a message of URLs': (size) =>
    posting({ text: 'a://b:c@ '.repeat(size / 9) }, (body) => raise(wrapped(new Error(body.text), 10))),
  'a message that almost reads as SQL': (size) =>
    posting({ text: ': select Key ('.repeat(size / 14) }, (body) =>
      raise(createError(400, body.text, { cause: wrapped(new Error(body.text), 9) })),
    ),
  'a query of many values, in ten wrappers': (size) =>
    posting(
      times(size / 2, () => 1),
      (body) =>
        raise(
          wrapped(
            mysqlError(`insert into people (a) values (${body.join('), (')})`.slice(0, size * 2.9)),
            10,
          ),
        ),
    ),
  'an AggregateError with an item for each row': (size) =>
    posting(
      times(size / 1000, () => '1,'.repeat(498)),
      (body) => {
        const items = body.map((row, index) => mysqlError(`insert into people (a) values (${row}${index})`));
        throw Object.assign(new AggregateError(items, items.map(({ message }) => message).join('\n')), {
          status: 400,
        });
      },
    ),
  'a long path that repeats the start of many tokens': (size) =>
    posting(
      { tokens: times(200, (index) => `Xk7qZ2pL${'Xk7qZ2pL'.repeat(size / 1700)}${index}`) },
      () => raise(createError(404)),
      { url: `/${'Xk7qZ2pL-'.repeat(1700)}` },
    ),
  'many cookies and types in the headers': () =>
    posting({}, () => raise(new Error('No login')), {
      headers: {
        cookie: times(700, (index) => `sid=%2f${id(index)}`).join(';'),
        accept: times(1100, (index) => `a/${id(index)}`).join(','),
      },
    }),
};

/** Makes the options under which the requests are answered. */
exports.configsWith = (presets, sentences) => {
  const every = () => Object.values(presets).flatMap((make) => (typeof make === 'function' ? make() : []));
  const loud = { debug: true, codes: true, logFields: (error, req) => ({ body: req.body }) };
  return {
    'no options': {},
    'every preset and option': {
      ...loud,
      presets: every(),
      translate: sentences(),
      formats: ['json', 'html'],
    },
    'the HTML page': { ...loud, presets: every(), formats: ['html'] },
    "problem+json, in the library's words": {
      formats: ['problem'],
      logLevel: () => 'warn',
      presets: ['zod', 'joi', 'yup', 'ajv', 'standardSchema'].map((name) =>
        presets[name]({ messages: 'library' }),
      ),
    },
  };
};
