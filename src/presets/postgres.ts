import { read, type Members } from '../values/read';
import { definePreset } from './shared/define';
import { isPostgresError, postgresFinding } from './shared/postgres-codes';

const LOST = new Set<unknown>([
  'Connection terminated unexpectedly',
  'Connection terminated due to connection timeout',
  'timeout exceeded when trying to connect',
  'Client has encountered a connection error and is not queryable',
]);
const NETWORK = /^(?:ECONN(?:REFUSED|RESET)|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH)$/;

/** The `pg` driver, also behind query builders that pass its errors on. */
export const postgres = definePreset({
  name: 'postgres',
  usual: ['validation'],
  others: ['duplicate', 'malformedId', 'foreignKey', 'unavailable'],
  recognise(err) {
    if (isPostgresError(err)) return postgresFinding(err);
    return isUnreachable(err) ? { failure: 'unavailable' } : undefined;
  },
});

/** `pg` passes on Node's own network errors, so only the port or the stack tells whose they are. */
function isUnreachable(err: Members): boolean {
  if (err.name === 'Error' && LOST.has(err.message)) return true;
  if (typeof err.code !== 'string' || !NETWORK.test(err.code) || err.isAxiosError) return false;
  const port = err.port ?? read(read(err.errors, 0), 'port');
  return port === 5432 || /^\s+at .*[\\/]pg(?:-pool|[\\/]lib)[\\/]/m.test(String(err.stack));
}
