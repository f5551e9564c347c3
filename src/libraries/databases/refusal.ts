// Finds out whether what a database refused came from the request, or from the server's own code.
import { carriedIn, showsAllItCarried, stemOf, type Carried } from '../../values/carried';
import { isText, read } from '../../values/read';
import { wordsOf } from '../../values/words';
import type { Context } from '../context';
import type { Finding } from '../failures';
import { adapterErrorIn } from './prisma';

/**
 * Matches the refused value where Postgres, MySQL and Waterline quote it, as in `Key (email)=(a@b.c) already exists`.
 */
const QUOTES_VALUE =
  /\)=\((.*)\) \D*$|: "(.*)"$|value "(.*)" is out of range|(?:entry|value:) '(.*)' for (?:key|column)|Specified value \((?:an? \w+: )?'?(.*?)'?\)/s;
/** Matches what drivers make of an invalid date, such as pg's `0NaN-NaN-NaN`. */
const INVALID_DATE = /NaN-NaN|^Invalid date/i;
const MAX_COLUMNS = 8;
/** Matches `check constraint "people_age_check"`, and captures the name of the check. */
const NAMES_CHECK = /(?:check constraint|CONSTRAINT|CHECK constraint failed:) (.{1,100}?)(?: failed for|$)/m;
/** Matches the limit in `character varying(8)`, or in what Postgres says of a text that is too long for an index. */
const NAMES_LIMIT = /(?:character|bit)(?: varying)?\((\d+)\)|\bmaximum (?:size is )?(\d+)/;
/** Matches `Key (team_id)`, or MySQL's text for the same failure, and captures the column. */
const NAMES_FOREIGN_KEY = /(?:Key |a child row.* FOREIGN KEY )\([`"]?(\w+)/;

interface Refusal {
  readonly finding: Finding;
  readonly fields: readonly string[];
  readonly value: string | undefined;
  readonly said: readonly string[];
}

/** Names what was refused if the request did not carry it. `errors` are the library's errors, the outermost first. */
export function unsentIn(finding: Finding, errors: readonly unknown[], context: Context): string | undefined {
  const said = errors.toReversed().flatMap(textsOf);
  // MySQL cuts a long value short, and ends it with three dots.
  const value = partOf(said, QUOTES_VALUE)?.replace(/\.{3}$/, '') ?? errors.map(valueIn).find(isText);
  const fields = finding.errors?.flatMap((entry) => entry.fields) ?? referringField(said);

  const refusal = { finding, fields, value, said };
  const isUnsent = showsAllItCarried(context.req)
    ? !wasCarried(refusal, carriedIn(context))
    : finding.mayBeOurs || (namesNothing(refusal) && limitIn(said) === undefined);
  return isUnsent ? fields.join(', ') || (isOfPrimaryKey(said) ? 'id' : 'the value') : undefined;
}

/** Whether a database has refused a value, and names neither that nor its field. */
function namesNothing({ finding, fields, value }: Refusal): boolean {
  return finding.failure === 'validation' && fields.length === 0 && value === undefined;
}

/** Gives the length that a text was refused for exceeding. */
function limitIn(said: readonly string[]): number | undefined {
  const limit = partOf(said, NAMES_LIMIT);
  return limit === undefined ? undefined : Number(limit);
}

/** Whether the request carried what was refused. */
function wasCarried(refusal: Refusal, carried: Carried): boolean {
  const { finding, fields, value } = refusal;
  if (finding.failure === 'duplicate') return wasDuplicateCarried(refusal, carried);
  if (finding.failure === 'validation' || finding.failure === 'malformedId')
    return wasValueCarried(refusal, carried);
  const ids = fields.map((field) => `${stemOf(field)}_id`);
  return fields.length === 0 || mentions(carried, ids) || (value !== undefined && carried.hasValue(value));
}

function wasDuplicateCarried({ fields, value, said }: Refusal, carried: Carried): boolean {
  // When a sequence is behind, its number may be anywhere in the request by chance, so only the row's own id counts.
  if (isOfPrimaryKey(said) && fields.length <= 1 && /^\d*$/.test(value ?? ''))
    return namesRow(carried, fields[0], value);
  if (mentions(carried, fields)) return true;
  if (value === undefined) return fields.length === 0;
  // Postgres and MySQL join the values of several columns into one text.
  return [value, ...value.split(/, |-/, MAX_COLUMNS)].some((each) => carried.hasValue(each));
}

function wasValueCarried(refusal: Refusal, carried: Carried): boolean {
  const { finding, fields, value, said } = refusal;
  if (finding.errors?.[0]?.message === 'required')
    return fields.some((field) => carried.hasEmpty(lastName(field)));
  if (value !== undefined) return carried.hasValue(value) || mayBeMadeFromInput(value, carried);
  // MongoDB names a field by its whole path, and the request has only its last part as a name.
  const names = [...fields.map(lastName), ...namesIn(partOf(said, NAMES_CHECK) ?? '')];
  if (names.some((name) => carried.hasName(name))) return true;
  if (!namesNothing(refusal)) return fields.length === 0 && !finding.mayBeOurs;
  // Nothing else ties the refusal to the request, and a needless warning is the lesser harm.
  return carried.hasTextLongerThan(limitIn(said) ?? Infinity);
}

/** Whether ordinary code could have made this of something in the request, as `Number` makes `NaN` of `abc`. */
function mayBeMadeFromInput(value: string, carried: Carried): boolean {
  if (/^[[{]/.test(value)) return carried.hasNested;
  if (INVALID_DATE.test(value))
    return carried.hasNested || carried.hasValueThat((each) => Number.isNaN(Date.parse(each)));
  // `parseInt` makes `NaN` of an empty text too.
  const isNoNumber = (each: string) => each.trim() === '' || Number.isNaN(Number(each));
  return /NaN/i.test(value) && (carried.hasNested || carried.hasValueThat(isNoNumber));
}

function lastName(field: string): string {
  return field.split('.').findLast((part) => !/^\d+$/.test(part)) ?? field;
}

/** Gives what the pattern captures in the first text that it matches. */
function partOf(texts: readonly string[], pattern: RegExp): string | undefined {
  return texts.flatMap((text) => pattern.exec(text)?.slice(1) ?? []).find((part) => part !== undefined);
}

function isOfPrimaryKey(said: readonly string[]): boolean {
  return said.some((text) => text.includes('_pkey"'));
}

/**
 * Gives the column of a failed foreign key. A refusal to delete a row that others refer to has none, because no value
 * is to blame.
 */
function referringField(said: readonly string[]): string[] {
  const field = said.some((text) => text.includes('update or delete on'))
    ? undefined
    : partOf(said, NAMES_FOREIGN_KEY);
  return field ? [field] : [];
}

/** Lists the database's own texts in an error. Prisma keeps them in its adapter's error. */
function textsOf(error: unknown): string[] {
  const texts = [
    read(adapterErrorIn(read(error, 'meta')), 'originalMessage'),
    ...['detail', 'details', 'sqlMessage', 'message'].map((key) => read(error, key)),
  ];
  return texts.filter(isText).map((text) => text.slice(0, 1000));
}

/** Gives the refused value, which Mongoose and MongoDB keep in a member. */
function valueIn(error: unknown): string | undefined {
  const value: unknown =
    read(error, 'name') === 'CastError'
      ? read(error, 'value')
      : Object.values(read(error, 'keyValue') ?? {})[0];
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

/** Whether the request mentions one of the fields, by name or in its path. `/teams/7/people` mentions `team_id`. */
function mentions(carried: Carried, fields: readonly string[]): boolean {
  const owners = carried.segments.slice(0, -1);
  return fields.some(
    (field) =>
      carried.hasName(field) ||
      owners.some((each) => /_id$|Id$/.test(field) && each.startsWith(stemOf(field))),
  );
}

function namesRow(carried: Carried, field = 'id', id: string | undefined): boolean {
  return (
    mentions(carried, [field]) ||
    (id === undefined
      ? carried.segments.some((each) => /^\d|^[^-]*-\D*\d/.test(each))
      : carried.segments.at(-1) === id)
  );
}

/**
 * Lists the columns that a check may be about. A check is often named after its column, as `people_min_age_check` is.
 */
function namesIn(check: string): string[] {
  const words = wordsOf(check);
  return words.flatMap((word, index) => [word, word + (words[index + 1] ?? '')]);
}
