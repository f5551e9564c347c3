// What each query builder throws for a table that does not exist, a failure that we have no wording for.
// Each search is `(value) => query`.

const withKnex = (from) => ({
  'a raw fragment': (value) => from().whereRaw('lower(email) = ?', [value]),
  'a function': (value) => from().count().whereRaw('coalesce(?, nick) is not null', [value]),
  'a negation': (value) => from().whereNot({ email: value }),
  like: (value) => from().select('email').where('email', 'like', `%${value}%`),
});

export const SEARCHES = {
  Knex: ({ knex }) => ({
    ...withKnex(() => knex('gone')),
    'a list': (value) => knex('app.gone').whereNotIn('email', [value]).orderBy('email'),
    'a raw order': (value) => knex('gone').orderByRaw('email = ? desc', [value]),
    'a raw column': (value) => knex('gone').select(knex.raw('email = ? as same', [value])),
    'a join': (value) => knex('gone').rightJoin('teams', 'id', 'team').havingRaw('max(email) > ?', [value]),
    'many columns': (value) =>
      knex('gone')
        .select(Array.from({ length: 80 }, (_, index) => `column_${index}`))
        .whereNot({ email: value }),
    'an update with an alias': (value) => knex('gone as g').update({ nick: value }),
    'a deletion': (value) => knex('gone').whereRaw('lower(email) = ?', [value]).del(),
    'an insert that ignores': (value) => knex('gone').insert({ email: value }).onConflict().ignore(),
    'a raw query': (value) => knex.raw('select * from gone where lower(email) like ?', [value]),
    'a raw query in capitals': (value) => knex.raw('SELECT *\n  FROM gone\n  WHERE email IN (?)', [value]),
    'a raw insert': (value) => knex.raw('insert into gone (email) values (?)', [value]),
  }),
  Objection({ knex, Person }) {
    class Gone extends Person {
      static tableName = 'gone';
    }
    return withKnex(() => Gone.query(knex));
  },
  Drizzle({ db, table, text, sql, eq, not, like }) {
    const gone = table('gone', { email: text() });
    const where = (condition) => db.select().from(gone).where(condition);
    return {
      'a raw fragment': (value) => where(sql`lower(email) = ${value}`),
      'a function': (value) => where(eq(sql`lower(${gone.email})`, value)),
      'a negation': (value) => where(not(eq(gone.email, value))),
      like: (value) => where(like(gone.email, `%${value}%`)),
    };
  },
  Kysely({ db, sql }) {
    const where = (...condition) =>
      db
        .selectFrom('gone')
        .selectAll()
        .where(...condition)
        .execute();
    return {
      'a raw fragment': (value) => where(sql`lower(email) = ${sql.lit(value)}`),
      'a function': (value) => where(db.fn('lower', ['email']), '=', value),
      'a negation': (value) => where('email', '!=', value),
      like: (value) => where('email', 'like', `%${value}%`),
    };
  },
  TypeORM({ source }) {
    const where = (condition) => (value) =>
      source.createQueryBuilder().select('*').from('gone', 'g').where(condition, { value }).getRawMany();
    return {
      'a raw fragment': where('email = :value'),
      'a function': where('lower(email) = :value'),
      'a negation': where('not email = :value'),
      like: where('email like :value'),
    };
  },
  MikroORM: ({ em, Gone, raw }) => ({
    'a raw fragment': (value) => em.qb(Gone).where('lower(email) = ?', [value]).execute(),
    'a function': (value) => em.find(Gone, { [raw('lower(email)')]: value }),
    'a negation': (value) => em.find(Gone, { $not: { email: value } }),
    like: (value) => em.find(Gone, { email: { $like: `%${value}%` } }),
  }),
  Sequelize({ sequelize, DataTypes, Op }) {
    const { literal, where, fn, col } = sequelize.constructor;
    const Gone = sequelize.define('Gone', { email: DataTypes.STRING }, { tableName: 'gone' });
    return {
      'a raw fragment': (value) => Gone.findAll({ where: literal(`email = ${sequelize.escape(value)}`) }),
      'a function': (value) => Gone.findAll({ where: where(fn('lower', col('email')), value) }),
      'a negation': (value) => Gone.findAll({ where: { [Op.not]: { email: value } } }),
      like: (value) => Gone.findAll({ where: { email: { [Op.like]: `%${value}%` } } }),
    };
  },
};
