// Tells whether a text that the app has copied into an error of its own came from a database.
// An app may use a database's words, so every sign has something more that only a database or an ORM writes: its
// quoting, its capitals or its SQL. A gap in a pattern ends where the pattern could start again, so that a text that
// repeats the start is not read many times over.
import { anyOf } from '../../values/pattern';

const DATABASE_WORDING = anyOf([
  // These are what ORMs and drivers put around a query.
  /\nparams: |Failed to run the query '|\(conn[:=] ?-?\d+, no: \d+, SQLState: /,
  / - (?:(?:read|write) E[A-Z]{3,15}|Connection terminated unexpectedly|Query read timeout)$/,
  // These are from Postgres. The sentence is the app's if a word leads into it, as in `Sort column "price" does not
  // exist`, `The relation "owner" does not exist` or `Included relation "owner" does not exist`.
  /violates (?:unique|foreign key|check|exclusion) constraint "|" violates not-null constraint/,
  /(?:(?<![A-Za-z] )\bcolumn|(?<!\b(?:[Tt]he|[Tt]his|[Tt]hat|[Yy]our|A|The [a-z]{1,20}|(?!Error|Fail)[A-Z][a-z]{1,20}) )\brelation) "[\w.]{1,128}" does not exist/,
  /invalid input (?:syntax for type|value for enum) [^:]{1,64}: "|Failing row contains \(|Key \((?:(?!Key \().){1,200}\)=\(/,
  /syntax error at or near "|password authentication failed for user "/,
  // These are from MySQL and MariaDB.
  /Duplicate entry '(?:(?!Duplicate entry ')[^]){0,200}' for key '|Unknown column '[^']{1,128}' in '/,
  /(?:Data too long|Out of range value|Data truncated|') for column [`'][\w.`']{1,200} at row \d/,
  /Incorrect (?:(?:DATE|(?:DATE)?TIME|TIMESTAMP|YEAR|DECIMAL|DOUBLE|FLOAT|INTEGER|BIGINT|INTERVAL|BINARY|CHAR|INET\d) value: '|\w{1,20} value: '(?:(?!Incorrect )[^]){0,200}' for function \w)|Truncated incorrect \w{1,20} value: '/,
  /^Column '\w{1,64}' cannot be null$|CONSTRAINT `[\w.]{1,130}` (?:failed for|FOREIGN KEY)/,
  /Access denied for user '[^']{0,80}'@|error in your SQL syntax; check the manual/,
  // These are from SQLite.
  /\bSQLITE_[A-Z]{2,20}: |(?:UNIQUE|NOT NULL) constraint failed: (?:\w{1,64}\.\w|index ')|CHECK constraint failed: |FOREIGN KEY constraint failed/,
  // These are from MongoDB, Mongoose, TypeORM, MikroORM and Prisma.
  / dup key: \{|^Cast to \S{1,64} failed for value "|^No document found for query "/,
  /^Could not find any entity of type "|^\w{1,64} not found \(\{ |^Trying to set \S{1,200} of type '|\nentity: /,
  /constraint (?:failed|violated) on the (?:fields?|constraint): \(?`/,
]);

/** Matches a statement that needs no more proof, such as `insert into users (email) values (` or `select * from`. */
const WHOLE_STATEMENT = anyOf([
  /\b(?:insert (?:ignore )?into|INSERT (?:IGNORE )?INTO) (?:[`"][\w.`"]{1,130} (?:\([`"]|(?:\([\w, ]{1,200}\) )?(?:values|VALUES))|[\w.]{1,130}\s{0,20}\([\w,\s]{1,500}\)\s{0,20}(?:values|VALUES))/,
  /\b(?:update|UPDATE) (?:[`"][\w.`"]{1,130}(?: as [`"]\w{1,64}[`"])? (?:set|SET) [`"]|[\w.`"]{1,130}\s{1,20}(?:set|SET) [\w.`"]{1,130} ?= ?[\w'$?(])/,
  /\b(?:select|SELECT) (?:\*|(?:count|COUNT)\(\*\)(?: as \S{1,66})?)\s{1,20}(?:from|FROM) \S/,
  /(?:[*`")]|\bdelete|\bDELETE) (?:from|FROM) [`"]\w{1,64}[`"] (?:where|as|inner|left|WHERE|AS|INNER|LEFT) [`"(j]/,
  /(?:^|: )(?:select|update|delete) (?:(?!: (?:select|update|delete) ).){0,500} (?:where|set) [\w."`]{1,130} = ['\d$?]/,
]);

/** Matches the verb of a query. A sentence starts with one capital, and SQL has none or all. */
const VERB = /\b(?:select|delete|SELECT|DELETE)\s/;
/** Matches a verb where a copied message starts, as in `Search failed: select`. */
const LEADING_VERB =
  /(?:^|: |- |[("'])(?:select|insert|update|delete|with|replace|merge|call|SELECT|INSERT|UPDATE|DELETE|WITH|REPLACE|MERGE|CALL)\s/;
/** Matches a table as query builders write it, as in `from "users"`. */
const FROM_QUOTED_TABLE = /\s(?:from|FROM) [`"]\w{1,64}[`"]/;
/** Matches a table as people write it in a query, as in `from users u where`. */
const FROM_BARE_TABLE =
  /\sfrom\s{1,20}[\w.]{1,130}(?: (?:as )?\w{1,64})?\s{1,20}(?:where|(?:\w{1,5} )?join)\s/i;
/** Matches a comparison with a value, such as `= 'a'`, `like $1` or `in (1, 2)`. */
const COMPARISON = /[=<>] ?['\d$?`]|\b(?:i?like|between) ['$?]|\bin \(['\d$?]|\bis (?:not )?null\b/i;
/** Matches a string in the place that SQL gives it, as in `= 'a'` or `('a', 'b')`. */
const STRING_IN_SQL = /(?:[=<>(,]|\blike) ?'/i;

/** Gives the text from the first match on. Each part of a query is then sought once, which keeps the time linear. */
function fromFirst(pattern: RegExp, text: string): string {
  const at = text.search(pattern);
  return at === -1 ? '' : text.slice(at);
}

function quotesQuery(text: string): boolean {
  if (WHOLE_STATEMENT.test(text)) return true;
  const query = fromFirst(VERB, text);
  if (!query || !COMPARISON.test(query)) return false;
  return FROM_QUOTED_TABLE.test(query) || FROM_BARE_TABLE.test(fromFirst(LEADING_VERB, text));
}

/** Whether there is proof. It takes proof to hide a text from the client. */
export function isDatabaseText(text: string): boolean {
  return DATABASE_WORDING.test(text) || quotesQuery(text);
}

/** Whether there is a suspicion. That is enough to mask the text's values in the log. */
export function mayBeDatabaseText(text: string): boolean {
  return (
    isDatabaseText(text) ||
    STRING_IN_SQL.test(fromFirst(LEADING_VERB, text)) ||
    STRING_IN_SQL.test(fromFirst(FROM_QUOTED_TABLE, text))
  );
}
