import { databaseOf, driverErrorIn, isSequelizes, isWaterlines } from '../values/database';
import { isObject, type Members } from '../values/read';
import { lostDatabase, PG_LOST } from './databases/lost';
import { DATABASE_FAILURES, databaseFinding } from './databases/meaning';
import { definePreset } from './shared/define';

/** Postgres, MySQL, MariaDB and SQLite: bare, or inside Drizzle, Knex, Objection, TypeORM, Kysely or MikroORM. */
export const sql = definePreset({
  name: 'sql',
  usual: ['validation'],
  others: [...DATABASE_FAILURES, 'notFound', 'optimisticLock'],
  wording: PG_LOST,
  recognise(err) {
    // A validator's message can cost more to read than all the rest.
    if (hasOwnPreset(err) || 'issues' in err) return undefined;
    if (isNoResult(err)) return { failure: 'notFound' };
    // TypeORM and MikroORM
    if (/^The optimistic lock (?:on entity \S+ )?failed/.test(String(err.message)))
      return { failure: 'optimisticLock' };
    return databaseFinding(err);
  },
});

/** The part of `sql` that is about Postgres. */
export const postgres = definePreset({
  name: 'postgres',
  usual: ['validation'],
  others: DATABASE_FAILURES,
  wording: PG_LOST,
  recognise(err) {
    const error = driverErrorIn(err) as Members;
    const isPostgres = (databaseOf(error) ?? lostDatabase(error)) === 'postgres';
    return isPostgres && !hasOwnPreset(err) ? databaseFinding(err) : undefined;
  },
});

function hasOwnPreset(err: Members): boolean {
  return isSequelizes(err) || isWaterlines(err);
}

/** By members, since these libraries name an error after its class. */
function isNoResult(err: Members): boolean {
  return (
    // TypeORM
    ('entityClass' in err && 'criteria' in err) ||
    // Objection
    (err.type === 'NotFound' && 'modelClass' in err) ||
    // Kysely
    (err.message === 'no result' && isObject(err.node)) ||
    // MikroORM
    (typeof err.getEntity === 'function' && /^\S+ not found \(/.test(String(err.message)))
  );
}
