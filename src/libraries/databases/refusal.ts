// Whether what a database refused came from the request, or from the server's own code.
import { carriedBy, showsAllItCarried, stemOf, type Carried } from '../../values/carried';
import { isText, read } from '../../values/read';
import { wordsOf } from '../../values/words';
import type { Finding } from '../failures';
import { adapterErrorIn } from './prisma';

/** Where Postgres, MySQL and Waterline quote the value. */
const QUOTES_VALUE =
  /\)=\((.*)\) \D*$|: "(.*)"$|value "(.*)" is out of range|(?:entry|value:) '(.*)' for (?:key|column)|Specified value \((?:an? \w+: )?'?(.*?)'?\)/s;
/** What ordinary code makes of bad input, by `Number`, `new Date` or a nested query. */
const MADE_FROM_INPUT = /NaN|Invalid date|^[[{]/i;
const MAX_COLUMNS = 8;
const NAMES_CHECK = /(?:check constraint|CONSTRAINT|CHECK constraint failed:) (.{1,100}?)(?: failed for|$)/m;
const NAMES_FOREIGN_KEY = /(?:Key |a child row.* FOREIGN KEY )\([`"]?(\w+)/;

interface Refusal {
  readonly finding: Finding;
  readonly fields: readonly string[];
  readonly value: string | undefined;
  readonly said: readonly string[];
}

/** What the request did not carry, if that can be told. `errors` are the library's, from the outermost in. */
export function unsentIn(finding: Finding, errors: readonly unknown[], req: unknown): string | undefined {
  const said = errors.toReversed().flatMap(textsOf);
  // MySQL cuts a long value short.
  const value = partOf(said, QUOTES_VALUE)?.replace(/\.{3}$/, '') ?? errors.map(valueIn).find(isText);
  const fields = finding.errors?.flatMap((entry) => entry.fields) ?? referringField(said);

  const isUnsent = showsAllItCarried(req)
    ? !wasCarried({ finding, fields, value, said }, carriedBy(req))
    : finding.mayBeOurs;
  return isUnsent ? fields.join(', ') || (isOfPrimaryKey(said) ? 'id' : 'the value') : undefined;
}

/** Also if the database names neither a field nor a value. */
function wasCarried(refusal: Refusal, carried: Carried): boolean {
  const { finding, fields, value } = refusal;
  if (finding.failure === 'duplicate') return wasDuplicateCarried(refusal, carried);
  if (finding.failure === 'validation' || finding.failure === 'malformedId')
    return wasValueCarried(refusal, carried);
  const ids = fields.map((field) => `${stemOf(field)}_id`);
  return fields.length === 0 || mentions(carried, ids) || (value !== undefined && carried.hasValue(value));
}

function wasDuplicateCarried({ fields, value, said }: Refusal, carried: Carried): boolean {
  // A number from a sequence that is behind may be anywhere in the request by chance.
  if (isOfPrimaryKey(said) && fields.length <= 1 && /^\d*$/.test(value ?? ''))
    return namesRow(carried, fields[0], value);
  if (mentions(carried, fields)) return true;
  if (value === undefined) return fields.length === 0;
  // Postgres and MySQL join the values of several columns.
  return [value, ...value.split(/, |-/, MAX_COLUMNS)].some((each) => carried.hasValue(each));
}

function wasValueCarried({ finding, fields, value, said }: Refusal, carried: Carried): boolean {
  if (finding.errors?.[0]?.message === 'required') return fields.some((field) => carried.hasEmpty(field));
  if (value !== undefined) return carried.hasValue(value) || MADE_FROM_INPUT.test(value);
  const names = [...fields, ...namesIn(partOf(said, NAMES_CHECK) ?? '')];
  return names.some((name) => carried.hasName(name)) || (fields.length === 0 && !finding.mayBeOurs);
}

/** What the pattern captures in the first text that it matches. */
function partOf(texts: readonly string[], pattern: RegExp): string | undefined {
  return texts.flatMap((text) => pattern.exec(text)?.slice(1) ?? []).find((part) => part !== undefined);
}

function isOfPrimaryKey(said: readonly string[]): boolean {
  return said.some((text) => text.includes('_pkey"'));
}

/** Of a foreign key. Deleting a row that others refer to is refused for no value of its own. */
function referringField(said: readonly string[]): string[] {
  const field = said.some((text) => text.includes('update or delete on'))
    ? undefined
    : partOf(said, NAMES_FOREIGN_KEY);
  return field ? [field] : [];
}

/** Prisma keeps the database's words in its adapter's error. */
function textsOf(error: unknown): string[] {
  const texts = [
    read(adapterErrorIn(read(error, 'meta')), 'originalMessage'),
    ...['detail', 'details', 'sqlMessage', 'message'].map((key) => read(error, key)),
  ];
  return texts.filter(isText).map((text) => text.slice(0, 1000));
}

/** Mongoose and MongoDB keep it in a member. */
function valueIn(error: unknown): string | undefined {
  const value: unknown =
    read(error, 'name') === 'CastError'
      ? read(error, 'value')
      : Object.values(read(error, 'keyValue') ?? {})[0];
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

/** By name, or in the path, as `/teams/7/people` does `team_id`. */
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
      ? carried.segments.some((each) => /^\d|-.*\d/.test(each))
      : carried.segments.at(-1) === id)
  );
}

/** A check is often named after its column, as `people_min_age_check` is. */
function namesIn(check: string): string[] {
  const words = wordsOf(check);
  return words.flatMap((word, index) => [word, word + (words[index + 1] ?? '')]);
}
