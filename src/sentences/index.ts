import { FACTORY_NAME, WORDBOOK } from '../error/brand';
import { de } from '../languages/de';
import { en } from '../languages/en';
import { es } from '../languages/es';
import { fr } from '../languages/fr';
import { pt } from '../languages/pt';
import { createWordbook, english, type Text } from '../languages/wordbook';
import type { Translate } from '../types/config';
import type { Wordbook } from '../types/wordbook';
import { is, listOf, recordOf, refuse, shape } from '../values/check';
import { attempt, isText } from '../values/read';
import { baseOf, languageChooser } from './choose';

export interface SentencesOptions {
  /** Language tags, of which the first is the fallback. Default: `['en', 'es', 'pt', 'fr', 'de']`. */
  languages?: readonly string[] | undefined;
  /** Your own texts, by language and by key. A text can add a key, replace one of ours such as `min_len %s`, or bring a new language. */
  texts?: Readonly<Record<string, Readonly<Record<string, Text>>>> | undefined;
}

const LANGUAGES = new Map(Object.entries({ en, es, pt, fr, de }));

const aTag = is(
  'a language tag such as "es" or "pt-BR"',
  (value) => isText(value) && canonical(value) !== undefined,
);
const someTexts = recordOf(
  is('a non-empty string or a function', (value) => isText(value) || typeof value === 'function'),
);

const checkOptions = shape({
  languages(value, path) {
    listOf(aTag)(value, path);
    if ((value as unknown[]).length === 0) refuse(path, 'at least one language', value);
  },
  texts(value, path) {
    recordOf(someTexts)(value, path);
    for (const tag of Object.keys(value as object)) aTag(tag, `a key of ${path}`);
  },
});

/** Makes a `translate` that has a sentence for each of our keys, in the language that `Accept-Language` asks for. */
export function sentences(options: SentencesOptions = {}): Translate {
  checkOptions(options, 'sentences()');
  const texts = new Map(Object.entries(options.texts ?? {}).map(([tag, own]) => [canonical(tag)!, own]));
  const listed = options.languages?.map((tag) => canonical(tag)!) ?? [...LANGUAGES.keys()];
  // A language that only `texts` has is offered too, unless it serves a listed region.
  const brought = [...texts.keys()].filter((tag) => !LANGUAGES.has(tag) && !listed.map(baseOf).includes(tag));

  const wordbooks: Wordbook[] = [];
  for (const tag of new Set([...listed, ...brought])) {
    const language = LANGUAGES.get(baseOf(tag));
    const own = new Map(Object.entries({ ...texts.get(baseOf(tag)), ...texts.get(tag) }));
    if (!language && own.size === 0)
      refuse('a language of sentences()', `one of ${[...LANGUAGES.keys()].join(', ')}, or have texts`, tag);
    wordbooks.push(createWordbook(tag, { language, texts: own, fallback: wordbooks[0] ?? english }));
  }

  const choose = languageChooser(wordbooks);
  const translate: Translate = (key, args, req) => choose(req).say([key, ...args]);
  return Object.assign(translate, { [WORDBOOK]: choose });
}
Object.defineProperty(sentences, FACTORY_NAME, { value: 'sentences' });

function canonical(tag: string): string | undefined {
  return attempt(() => Intl.getCanonicalLocales(tag)[0]);
}
