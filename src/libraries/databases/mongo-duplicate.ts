// Reads the fields of a duplicate from MongoDB's message, which is all that a bulk write has of them.
import { MAX_QUERY } from '../../values/limits';

/** Matches `index: email_1 dup key: { email: "a" }`, and captures the index's name and what is between the braces. */
const INDEX_AND_KEY = / index: (\S+) (?:collation: .*? )?dup key: \{(.*)/s;
/** Matches one field of the key and its value, such as ` email: "a",`, and captures the field. */
const FIELD_AND_VALUE = / ([\w.$-]{1,128}): (?:"[^"]*"|\w+\([^()]*\)|[^"{}[\],]*[^"{}[\], ])(?:,| \}$)/gy;

export function fieldsOfDuplicate(message: string): string[] {
  const [, index = '', key = ''] = INDEX_AND_KEY.exec(message.slice(0, MAX_QUERY)) ?? [];
  return fieldsInDefaultName(index, key) ?? fieldsInKey(key);
}

/** Splits a name such as `first_1_second_-1` into the fields that the key lists. A field may have a `_1` in its own name. */
function fieldsInDefaultName(index: string, key: string): string[] | undefined {
  const fields: string[] = [];
  let start = 0;
  for (const { index: end, 0: direction } of index.matchAll(/_-?1(?=_|$)/g)) {
    const name = index.slice(start, end);
    if (name === '' || !key.includes(` ${name}: `)) continue;
    fields.push(name);
    start = end + direction.length + 1;
  }
  return start > index.length ? fields : undefined;
}

/** The server escapes nothing in a value. So unless the whole key reads plainly, only its first field is certain. */
function fieldsInKey(key: string): string[] {
  const pairs = [...key.matchAll(FIELD_AND_VALUE)];
  if (pairs.at(-1)?.[0].endsWith(' }')) return pairs.map(([, field]) => field!);
  return /^ ([\w.$-]{1,128}): /.exec(key)?.slice(1) ?? [];
}
