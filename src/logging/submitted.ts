// Libraries that quote what was submitted in their messages.
import { databaseOf, driverErrorIn, isWaterlines, type Database } from '../values/database';
import { issuesOf, pathOf } from '../values/issues';
import { anyOf } from '../values/pattern';
import { attempt, isText, read, readText, type Members } from '../values/read';
import { shapeOfQuery, withoutValues } from './sql';
import { loggable } from './text';

const MAX_ISSUES = 10;

/** For a database's text that was copied into another error, and for ORMs whose errors have no mark. */
const DATABASE_WORDING = anyOf(
  [
    /Failed (?:query: |to run the query ')|Duplicate entry '|Incorrect \w{1,20} value: '| dup key: /,
    /invalid input (?:syntax for type|value for enum) |Failing row contains|Key \([^()]{1,200}\)=\(/,
    /\binsert into [`"]|\bupdate [`"]\w{1,64}[`"] set | from [`"]\w{1,64}[`"] (?:where|as|inner|left) /,
    /^Could not find any entity of type |^\w{1,64} not found \(\{ |^Trying to set \S{1,200} of type |\nentity: /,
    /^Cast to \S{1,64} failed for value |^No document found for query /,
  ],
  'i',
);
const PRISMA_CALL = /Invalid `[^`\n]{1,200}` invocation/;

export function isFromDatabase(error: unknown, message: string): boolean {
  return databaseBehind(error) !== undefined || DATABASE_WORDING.test(message) || PRISMA_CALL.test(message);
}

function databaseBehind(error: unknown): Database | undefined {
  const driverError = driverErrorIn(error);
  // The mariadb driver gives even a refused connection an SQLSTATE.
  return read(driverError, 'syscall') === undefined ? databaseOf(driverError) : undefined;
}

/** `message` without any submitted value. It is the same string where there is none to take out. */
export function scrubbed(error: unknown, message: string): string {
  if (read(error, 'type') === 'entity.parse.failed') return 'The request body could not be parsed';
  if (message.endsWith('" is not valid JSON') || message.endsWith('... is not valid JSON'))
    return 'The text is not valid JSON';
  const issues = attempt(() => issuesOf(error));
  if (issues) return attempt(() => describeIssues(issues)) ?? 'Invalid input';

  const database = databaseBehind(error);
  // An adapter that cannot connect prints its settings, password included.
  if (!database && isWaterlines(error)) message = message.replace(/Additional data:.*/s, '').trimEnd();

  const call = PRISMA_CALL.exec(message);
  if (call) {
    // Prisma prints the arguments or the code, and then its reason: the first line that starts with a word.
    const rest = message.slice(call.index + call[0].length);
    const at = rest.search(/\n[A-Z][A-Za-z']{0,30} /);
    return at === -1 ? call[0] : `${call[0]}: ${withoutValues(rest.slice(at + 1), false)}`;
  }
  const quotes = database ?? (isOrms(error) || DATABASE_WORDING.test(message));
  return quotes ? withoutValues(message, database === 'mysql') : message;
}

/** Prisma's driver adapters, and Waterline. */
function isOrms(error: unknown): boolean {
  const name = read(error, 'name');
  return (
    name === 'DriverAdapterError' ||
    name === 'AdapterError' ||
    read(error, 'originalCode') !== undefined ||
    (name === 'UsageError' && readText(error, 'details') !== undefined)
  );
}

/** What helps to find a database's fault. A wrapper gets its driver's, since pino drops the members of a cause. */
export function databaseFacts(wrapper: unknown): Members | undefined {
  const error = driverErrorIn(wrapper);
  const database = databaseOf(error);
  if (!database) return undefined;
  const facts: Members = {};
  if (read(wrapper, 'code') === undefined) facts.code = readText(error, 'code');
  if (database === 'mysql') facts.errno = read(error, 'errno');
  for (const key of ['sqlState', 'table', 'column', 'constraint']) {
    const fact = readText(error, key) ?? readText(error, `${key}_name`);
    if (fact) facts[key] = loggable(fact);
  }
  const query = shapeOfQuery(
    readText(error, 'sql') ?? readText(error, 'query') ?? readText(wrapper, 'query') ?? '',
    database === 'mysql',
  );
  if (query) facts.query = loggable(query);
  return facts;
}

function describeIssues(issues: readonly unknown[]): string {
  const listed = Array.from(issues.slice(0, MAX_ISSUES), (issue) => {
    const rule = ['validatorKey', 'code', 'type', 'kind'].map((key) => readText(issue, key)).find(isText);
    return `${pathOf(issue).map(String).join('.') || 'the whole'}${rule ? ` (${rule})` : ''}`;
  });
  const more = issues.length - listed.length;
  return `Invalid input: ${listed.join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}
