// The inputs to which the working tree may do a harm that a release spared them. An exception is allowed only to avoid
// a higher harm, or where the manual states the rule.
import { HARMS } from './harms.mjs';

const OWN_SPREAD = "a spread with the app's message and status";
const hasOwnWords = ({ wrapping }) => wrapping === OWN_SPREAD || wrapping.endsWith('was read, with a 409');

export const EXCEPTIONS = [
  ...[HARMS.wordsReplaced, HARMS.textRemoved, HARMS.statusLost].map((harm) => ({
    reason: `Where nothing on a library's error shows that its message and status are the app's, believing so could send or log the library's own, which is a higher harm than "${harm}".`,
    harm,
    covers: hasOwnWords,
  })),
  {
    reason:
      "docs/logging.md says that with `debug`, a spread of a library's error can show that error's values.",
    harm: HARMS.valueLogged,
    covers: ({ entry, wrapping, config }) =>
      wrapping === OWN_SPREAD && config === 'debug' && /^(?:Drizzle|ioredis)/.test(entry.name),
  },
  {
    reason: 'docs/logging.md says that a 4xx stays at `debug` if the app has kept too little of the error.',
    harm: HARMS.reasonMissing,
    covers: ({ entry, wrapping }) => wrapping === OWN_SPREAD && /^(?:Cohere|Ollama): /.test(entry.name),
  },
  {
    reason:
      "A converter marks every error as not operational, a validator's too. A warning for that would put the copied values into the default log, which is the higher harm.",
    harm: HARMS.reasonMissing,
    covers: ({ wrapping }) => wrapping.startsWith('a converter'),
  },
  {
    reason:
      'docs/resolving.md says that a sentence is the app\'s if a word leads into it, as in `Could not sort because column "x" does not exist`. Nothing tells a bare copy from that.',
    harm: HARMS.textSent,
    covers: ({ entry, wrapping }) =>
      wrapping === 'a copied message after a word' &&
      /^column "[\w.]+" does not exist/.test(entry.error.message),
  },
  {
    reason:
      "These SDKs keep the other server's status only where the app has put its own. Believing it would send another server's status, which is the higher harm.",
    harm: HARMS.statusLost,
    covers: ({ entry, wrapping }) =>
      /^(?:(?:Gemini|Algolia|Clerk|Postmark|Airtable|AWS SDK 2): \d+$|Mailgun: )/.test(entry.name) &&
      /^(?:e\.status(?:Code)? = |createError\(400)/.test(wrapping),
  },
  {
    reason:
      "A thrown object's texts, and a converter's hidden message, are logged as a copied message is, and docs/logging.md says that a bare copy of a validator's or MongoDB's text keeps its values.",
    harm: HARMS.valueLogged,
    covers: ({ entry, wrapping }) =>
      /^(?:Yup|Valibot|Mongoose)$|^(?:mongodb|Mongoose \d|sails-mongo): /.test(entry.name) &&
      (wrapping === 'a copied message in an object' || wrapping.startsWith('a converter')),
  },
  {
    reason:
      "A serialised error in a thrown object is left out, and its reason with it. Logging it would show an HTTP client's credentials and body, which is the higher harm.",
    harm: HARMS.reasonMissing,
    covers: ({ wrapping }) => wrapping === 'serialised in an object',
  },
];
