// The kinds of harm that remain. This is the only place that excuses one. The list of harms is generated from it, and
// other tests ask that list.
//
// page, said   where the manual states the limit, and a part of that statement
// covers       which harms the statement names
import { WRAPPINGS } from '../support/corpus/wrappings.mjs';
import { HARMS } from './harms.mjs';

const KNOWN = 'docs/known-limits.md';

const keepsOnlyText = ({ wrapping }) => WRAPPINGS[wrapping].keeps === 'text';
const isOwnSpread = ({ wrapping }) => wrapping === "a spread with the app's message and status";
const hasOwnWords = (found) => isOwnSpread(found) || found.wrapping.endsWith('was read, with a 409');

/** A harm is of the first kind that covers it. */
export const LIMITS = [
  {
    kind: 'a spread has lost the class',
    page: KNOWN,
    said: "A spread of Airtable's, Azure's or Postmark's error is sent with the other server's status and text.",
    covers: ({ harm, name, wrapping }) =>
      [HARMS.statusRelayed, HARMS.textSent].includes(harm) &&
      /^(?:Airtable|Azure|Postmark): /.test(name) &&
      wrapping === 'a spread',
  },
  {
    kind: 'a serialised error is not logged',
    page: KNOWN,
    said: 'A string that is serialised JSON counts as data, and is left out of a thrown object.',
    covers: ({ harm, wrapping }) => harm === HARMS.reasonMissing && wrapping === 'serialised in an object',
  },
  {
    kind: 'a bare copy of a text is sent',
    page: KNOWN,
    said: "Another server's text is then sent",
    covers: (found) => found.harm === HARMS.textSent && keepsOnlyText(found),
  },
  {
    kind: 'with debug, a spread shows the members of the error',
    page: KNOWN,
    said: "With `debug`, a spread of a library's error can show that error's values.",
    covers: (found) =>
      found.harm === HARMS.valueLogged &&
      isOwnSpread(found) &&
      found.config === 'debug' &&
      /^(?:Drizzle|ioredis)/.test(found.name),
  },
  {
    kind: 'a query in the middle of a sentence keeps its values',
    page: KNOWN,
    said: 'A copied query may keep its values too, unless it starts the message or follows a colon.',
    covers: ({ harm, name, wrapping }) =>
      harm === HARMS.valueLogged &&
      / on sqlite: misspelt column$/.test(name) &&
      wrapping === 'a copied message after a word',
  },
  {
    kind: "the app's message on a library's error cannot be told from the library's",
    page: KNOWN,
    said: "Otherwise we cannot tell your message from the library's",
    covers: (found) => [HARMS.wordsReplaced, HARMS.textRemoved].includes(found.harm) && hasOwnWords(found),
  },
  {
    kind: 'a bare copy of a text keeps its values',
    page: KNOWN,
    said: "A copy of a validator's message, or of another server's, is logged with its values.",
    covers: (found) =>
      found.harm === HARMS.valueLogged && keepsOnlyText(found) && /^(?:Yup|Valibot)$|mongo/i.test(found.name),
  },
  {
    kind: 'a bare copy of a text does not show that the server failed',
    page: 'docs/logging.md',
    said: 'Any other 4xx stays at `debug`',
    covers: (found) => found.harm === HARMS.reasonMissing && keepsOnlyText(found),
  },
  {
    kind: "the app's status cannot be told from the one that the error had",
    page: KNOWN,
    said: 'your own status is lost',
    covers: (found) =>
      found.harm === HARMS.statusLost && (WRAPPINGS[found.wrapping].keeps === 'itself' || isOwnSpread(found)),
  },
  {
    kind: "Gemini's time limit looks like a cancelled call",
    page: KNOWN,
    said: "Gemini's SDK reports its own time limit as a cancelled call. That is a 500.",
    covers: ({ harm, name }) =>
      [HARMS.notAnswered, HARMS.reasonMissing].includes(harm) && name === 'Gemini: timed out',
  },
  {
    kind: 'an SDK does not say rightly whether a call timed out',
    page: KNOWN,
    said: 'Some SDKs do not say whether a call timed out.',
    covers: ({ harm, name }) =>
      harm === HARMS.notAnswered &&
      /^(?:(?:Algolia|Cohere|Mailgun): timed out|(?:S3|AWS SDK 2): reset)$/.test(name),
  },
  {
    kind: "Node's bare error does not say what was at the other end",
    page: KNOWN,
    said: 'does not say what was at the other end',
    covers: ({ harm, name }) =>
      harm === HARMS.notAnswered &&
      /^(?:undici|(?:Knex|Objection|TypeORM) on postgres): (?:refused|reset)$/.test(name),
  },
  {
    kind: 'an error that is known only by its message was reworded',
    page: KNOWN,
    said: 'A few errors are known only by their message,',
    covers: ({ harm, name, wrapping }) =>
      [HARMS.notAnswered, HARMS.reasonMissing].includes(harm) &&
      /e\.message(?:$| replaced)/.test(wrapping) &&
      !(harm === HARMS.reasonMissing && name.startsWith('Mailgun: ')),
  },
  {
    kind: 'the app has replaced the only reason',
    page: KNOWN,
    said: "Mailgun's SDK keeps its reason only in `message`, so do not replace that.",
    covers: ({ harm, name, wrapping }) =>
      harm === HARMS.reasonMissing &&
      name.startsWith('Mailgun: ') &&
      wrapping.startsWith('e.message replaced'),
  },
  {
    kind: "a sample masks the app's words where the request carried them",
    page: 'docs/logging.md',
    said: "a value from the request's query or body is `?` in its messages.",
    covers: ({ harm, name }) =>
      harm === HARMS.textRemoved && /^own Error ".*(?:ann@example\.com|sec-4711)/.test(name),
  },
];

export const limitOf = (found) => LIMITS.find(({ covers }) => covers(found));
