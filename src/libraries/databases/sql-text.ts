// Takes the values out of a database's message. Where a text can be read two ways, it takes out more rather than less.
// No parser will do, because the text is in any dialect, mixed with prose, and often not valid SQL. Every scan is
// linear.
import { MAX_QUERY } from '../../values/limits';
import { CUT, startWithin } from '../../values/marks';
import { anyOf } from '../../values/pattern';

/** Matches the point in a message after which there is nothing but values, such as `Failing row contains`, or a cut. */
const VALUES_FOLLOW = anyOf([
  new RegExp(CUT),
  /\nparams:|\nsql: | - parameters:|\n - detail:|Failing row contains|\)=\(| dup key: |\nentity: | matching: |(?<= not found) \(|(?<=of type '\w{1,30}') to /,
]);
/** Matches what stands before a query in a message, such as `Failed query: `. That may be nothing. */
const QUERY_START =
  /^[^'"`]{0,200}?(?:Failed query: |Failed to run the query '|(?:^|: )(?=(?:insert|update|select|delete|with|replace|merge|call) ))/i;
/** Matches a number, or all of a long token with several digits. The search for secrets could not know the pieces of a UUID. */
const NUMBER =
  /(?<![\w$.-])(?=[\w.-]{20})(?=(?:[A-Za-z_.-]*\d){3})(?:[\w.-]*?[.-])?\d[\w.-]*|(?<![\w$])\d[\w.]*/.source;
/** Matches the start of a quoted text, of JSON or of a number in a query, or the ` - ` with which Knex ends the query. */
const SQL_TOKEN = new RegExp(
  `${/['"`{]|\$[a-z_]{0,30}\$| - (?=[a-z(]\S{0,30} (?!from |where |as ))/.source}|${NUMBER}`,
  'gi',
);
/** Matches a quoted table or column, such as `"users"`. */
const QUOTED_NAME = /^.[\p{L}\w$ .>-]{1,128}["`]$/u;

export function withoutSqlValues(message: string, isMysql: boolean): string {
  const text = beforeValues(message);
  const isCut = text !== message;
  const lead = QUERY_START.exec(text)?.[0];
  if (lead === undefined) return maskProse(text, isCut, text.includes(' - '));

  const [shape, prose] = splitQuery(text.slice(lead.length), isMysql, isCut);
  return lead + shape + maskProse(prose, isCut, true);
}

/** Gives a text up to the point after which it has nothing but values. */
export function beforeValues(text: string): string {
  const at = text.search(VALUES_FOLLOW);
  return at === -1 ? text : text.slice(0, at);
}

/** Gives a query with `?` for each literal, or nothing if the text is no query. */
export function shapeOfQuery(sql: string, isMysql: boolean): string | undefined {
  return QUERY_START.exec(sql)?.[0] === ''
    ? withoutSqlValues(startWithin(sql, MAX_QUERY), isMysql)
    : undefined;
}

/**
 * Splits a message into the query, with `?` for each literal, and the database's own words. Knex puts ` - ` between
 * them.
 */
function splitQuery(text: string, isMysql: boolean, isCut: boolean): [shape: string, prose: string] {
  const tokens = new RegExp(SQL_TOKEN);
  const namesInBackticks = isMysql || text.includes('`');
  let shape = '';
  let done = 0;
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    const { 0: opening, index } = token;
    if (opening === ' - ') return [shape + text.slice(done, index), text.slice(index)];

    const end = (tokens.lastIndex = isCut && opening === '{' ? text.length : endOf(opening, text, index));
    const mayBeName = opening === (namesInBackticks ? '`' : '"');
    if (mayBeName && QUOTED_NAME.test(text.slice(index, end))) continue;
    shape += `${text.slice(done, index)}?`;
    done = end;
  }
  return [shape + text.slice(done), ''];
}

/** Gives the end of the token that starts at `start`. Where that cannot be known, it gives the end of the text. */
function endOf(opening: string, text: string, start: number): number {
  if (/^[\w.-]/.test(opening)) return start + opening.length;
  // Knex writes an object as JSON, with no quotes around it.
  let at = opening === '{' ? text.lastIndexOf('}') : text.indexOf(opening, start + opening.length);
  while (at > start && opening.length === 1 && opening !== '{') {
    let backslashes = 0;
    while (text[at - 1 - backslashes] === '\\') backslashes++;
    // A backslash escapes the quote in MySQL but not in standard SQL, so the end cannot be known.
    if (backslashes % 2 === 1) return text.length;
    if (text[at + 1] !== opening) break;
    at = text.indexOf(opening, at + 2);
  }
  return at > start ? at + opening.length : text.length;
}

/**
 * Matches a quoted name after a word that announces one, as in `column "email"`, or the word in `near "from"`. It
 * captures any other quote, since that opens a value.
 */
const NAME_OR_QUOTE =
  /\b(?:constraint|column|relation|table|key|index|database|type|schema|user|role|function|field|path|model|in|reference|alias|sequence|view|extension|trigger|collation|parameter|statement|query name|table name|(?:ORDER|GROUP) BY) (?:"[\p{L}\w$. -]{1,128}"|'[\p{L}\w$. -]{1,128}'(?:@'[\w.%:-]{1,128}')?)|\bnear "[a-z_(),;=*]{1,30}"|(["\u00ab\u00bb\u201e\u201c]|(?<![a-z])'|'(?![a-z]))/giu;
/** Matches the end of a message that names a place and no value, such as ` for key 'email'`. */
const NAMING_TAIL =
  / (?:for (?:key|column) [\w$.`']{1,200}(?: at row \d+)?|at path "[\w.]{1,128}"(?: for model "\w{1,128}")?)$/;

/** Matches a number, or captures the address of a failed connection, which is no value and must stay. */
const ADDRESS_OR_NUMBER = new RegExp(
  `${/(\b(?:connect|getaddrinfo|write) [A-Z_]{5,20} [\w.:-]+)/.source}|${NUMBER}`,
  'g',
);

/**
 * Masks the values in a database's sentence. Databases do not escape what they quote, so everything goes from the first
 * such quote to the last.
 */
function maskProse(text: string, isCut: boolean, hasNumbers: boolean): string {
  const mask = (part: string) =>
    hasNumbers ? part.replace(ADDRESS_OR_NUMBER, (_, address = '?') => address as string) : part;
  const first = firstValueIn(text);
  if (first === -1) return mask(text);

  const rest = isCut ? undefined : afterLastQuote(text, first, '"\'\u00ab\u00bb\u201c\u201d');
  return `${mask(text.slice(0, first))}?${namingTailOf(text.slice(first)) || mask(rest ?? '')}`;
}

/** Gives what follows the last of these quotes. It gives nothing if no quote closes the one at `first`. */
export function afterLastQuote(text: string, first: number, quotes: string): string | undefined {
  const last = Math.max(...[...quotes].map((quote) => text.lastIndexOf(quote)));
  return last > first ? text.slice(last + 1) : undefined;
}

function firstValueIn(text: string): number {
  const quotes = new RegExp(NAME_OR_QUOTE);
  for (let match; (match = quotes.exec(text));) {
    const end = match[1] ? endOfNoOnesValue(text, match.index) : quotes.lastIndex;
    if (end === undefined) return match.index;
    quotes.lastIndex = end;
  }
  return -1;
}

export function namingTailOf(text: string): string {
  return NAMING_TAIL.exec(text.slice(-500))?.[0] ?? '';
}

/** Matches what JavaScript makes of a missing or mistaken variable. That is nobody's data, and it tells what the bug is. */
const NO_ONES_VALUE = /(["'])(?:undefined|null|NaN|\[object Object\])\1(?=\.?(?:\s|$))/y;

export function endOfNoOnesValue(text: string, start: number): number | undefined {
  NO_ONES_VALUE.lastIndex = start;
  return NO_ONES_VALUE.test(text) ? NO_ONES_VALUE.lastIndex : undefined;
}
