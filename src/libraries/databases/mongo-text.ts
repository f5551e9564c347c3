// Takes the values out of MongoDB's messages. The server prints documents and values into them, escapes nothing, and
// sometimes quotes nothing either. So only what is known to be no value is kept:
//
// - the words at the start of a clause, up to a colon, a quotation or a bracket, unless they have a digit
// - after that, only words that are in the server's vocabulary
// - before the first value, a quoted name that a word such as `path` announces
import { QUOTATION } from '../../values/marks';
import { VOCABULARY } from './mongo-words';
import { endOfNoOnesValue, namingTailOf } from './sql-text';

/** Matches a place that the server names, as in `index: email_1`. */
const PLACE = /E11000|\b(?:namespace|collection|command|index): [\w.$*-]{1,300}(?!\S)/;
/** Matches what joins the parts of a message, and is always kept. */
const JOINT = new RegExp(`::|\\(\\)|${QUOTATION}.`);
const OPENING = /(?<![a-z])['"`]|[[{(]/;
const WORD = /(?:[^\s'"`[{(]|(?<=[a-z])['"`])+/;
/** Matches the next part of a MongoDB message. Its four groups capture a place, a joint, an opening and a word. */
const PART = new RegExp([PLACE, JOINT, OPENING, WORD].map(({ source }) => `(${source})`).join('|'), 'gi');
/** Matches a quotation whose end is certain, because it has nothing but a name, as `'age'` has. */
const QUOTED_NAME = /(['"`])[\w.$[\]-]{0,128}(?:\(\))?\1(?![^\s.,:;])/y;
const ANNOUNCES_NAME = /^(?:the|field|path|at|parameter|option|model|operator|index)$/i;
const OPERATOR = /^\$[a-z][a-zA-Z]{1,30}$/;
/** After this, a duplicate's message has nothing but the value. */
const START_OF_KEY = / (?:collation|dup key): /;
/** No message of the server has more parts than this outside its documents. */
const MAX_PARTS = 500;

/** Matches the first place at which a copied message can have a value. */
const START_OF_VALUES = /(?<![a-z])['"`]|[[{]| :: /i;

/** Says how many of the words at the start of a clause may be logged. That depends on where the writer puts values. */
type Trust = 'no words' | 'up to a colon' | 'up to a value';

export function withoutMongoValues(message: string, trust: Trust = 'up to a colon'): string {
  const startsWithWords = trust !== 'no words';
  const [text = ''] = message.split(START_OF_KEY, 1);
  const parts = new RegExp(PART);
  let [safe, done, previous] = ['', 0, ''];
  let [isTrusted, hasHadValue] = [startsWithWords, false];

  for (let count = 0, part; count < MAX_PARTS && (part = parts.exec(text)); count++) {
    const { 0: whole, 1: place, 2: joint, 3: opening, 4: word, index } = part;
    let isKept = joint !== undefined || (place !== undefined && isTrusted);
    if (joint === '::') isTrusted = startsWithWords && !hasHadValue;
    if (opening) {
      const isAnnounced = ANNOUNCES_NAME.test(previous);
      // Mongoose puts its methods and options in backticks, and some values too.
      const mayBeName = isAnnounced || (opening === '`' && trust === 'up to a value');
      const noOnes = endOfNoOnesValue(text, index);
      const name = noOnes ?? (mayBeName ? endOfName(text, index) : undefined);
      parts.lastIndex = name ?? endOfValue(opening, text, index);
      // After a value, what reads as a name may be more of that value.
      isKept =
        name !== undefined && !hasHadValue && (isAnnounced || name === noOnes || text.endsWith('()`', name));
      if (name === undefined && opening !== '(') [isTrusted, hasHadValue] = [false, true];
    } else if (word) {
      const bare = word.replace(/[.,:;]{1,3}$/, '');
      isKept = isKnown(bare) || (isTrusted ? !/[\d@]/.test(bare) : !hasHadValue && OPERATOR.test(bare));
      if (word.endsWith(':') && trust !== 'up to a value') isTrusted = false;
    }
    // Several values in a row become one question mark.
    if (isKept || !safe.endsWith('?'))
      safe += text.slice(done, index) + (isKept ? text.slice(index, parts.lastIndex) : '?');
    [done, previous] = [parts.lastIndex, whole];
  }
  return safe;
}

/** Works as `withoutMongoValues` does, but keeps the words that the app has put before the message. */
export function withoutCopiedMongoValues(text: string): string {
  const [kept = ''] = text.split(START_OF_KEY, 1);
  const start = kept.search(START_OF_VALUES);
  if (start === -1) return kept;
  const tail = namingTailOf(kept.slice(start));
  return kept.slice(0, start) + withoutMongoValues(kept.slice(start, kept.length - tail.length)) + tail;
}

function isKnown(word: string): boolean {
  return (
    word.length < 50 &&
    word
      .toLowerCase()
      .split(/[/-]/)
      .every((each) => VOCABULARY.has(each))
  );
}

function endOfName(text: string, start: number): number | undefined {
  QUOTED_NAME.lastIndex = start;
  return QUOTED_NAME.test(text) ? QUOTED_NAME.lastIndex : undefined;
}

/** A value may have any closing character in it, so it is taken to end at the last one. */
function endOfValue(opening: string, text: string, start: number): number {
  const isQuote = !'[{('.includes(opening);
  const last =
    opening === '('
      ? text.indexOf(')', start)
      : isQuote
        ? (endOfName(text, start) ?? text.lastIndexOf(opening) + 1) - 1
        : Math.max(text.lastIndexOf('}'), text.lastIndexOf(']'));
  return last > start ? last + 1 : text.length;
}

/** Matches a field that a message names, as in `the field 'age'`, or a document of one field, as in `{age: "x"}`. */
const NAMED_FIELD = /\b(?:field|path) ['"`]([\w.$[\]-]{1,128})['"`]|argument: \{(\w{1,128}): /g;
/** Matches a quoted value. What a value has in it names no field. */
const START_OF_VALUE = /: ["[]|(?:number|objectId|string|got) ['"]/;

/** Lists the fields that a message names. */
export function fieldsInMongoText(message: string): string[] {
  const start = message.slice(0, 2000);
  const end = start.search(START_OF_VALUE);
  const named = (end === -1 ? start : start.slice(0, end + 2)).matchAll(NAMED_FIELD);
  return [...new Set(Array.from(named, ([, quoted, key]) => quoted ?? key!))];
}

/** Matches the name of an error where a copy of its stack starts, or the words of Mongoose's failed cast. */
export const MONGO_COPY =
  /\bMongo(?:Server|(?:ose)?BulkWrite)Error: |\bCast to [\w[\]]{1,30} failed for value "/;
/** Matches what only MongoDB writes: the joint of its causes, or the start of a document that it quotes. */
export const MONGO_WORDING =
  / :: caused by :: |[{,] ?_id: ObjectId\('|to execute command \{ \w+: |extract geo keys: \{/;
