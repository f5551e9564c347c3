import { codes } from 'statuses';
import { detailOf } from '../error/origin';
import { defaultMessage, statusPhrase } from '../error/status';
import { copyData } from '../guard/copy';
import { parameterOf, textOf } from '../guard/parameter';
import type { Callback } from '../types/error';
import type { Inline } from '../types/inline';
import type { Wordbook } from '../types/wordbook';
import { isObject, isText } from '../values/read';
import { boundIn } from './bound';
import { en } from './en';
import type { Language } from './language';

/** `%s` takes the arguments in turn, and `{name}` a catalog's parameter. A function gets the arguments. */
export type Text = Inline<string | Callback<never[], string | undefined>>;

interface Sources {
  language?: Language | undefined;
  /** The app's own texts, which come before the language's. */
  texts?: ReadonlyMap<string, Text>;
  /** The wordbook that is asked for a key that neither the app nor the language has. */
  fallback?: Wordbook | undefined;
}

/** The status phrases, each under its key in snake case. */
const PHRASES = new Map([
  ['error', 'Error'],
  ...codes
    .filter((status) => status >= 300)
    .map((status) => [defaultMessage(status), statusPhrase(status)] as const),
]);

const PLACEHOLDER = /%s|\{(\w+)\}/g;

export function createWordbook(tag: string, { language, texts, fallback }: Sources): Wordbook {
  const statuses = Object.entries(language?.statuses ?? {});
  const sentences = new Map<string, string>([
    ...Object.entries({ ...language?.messages, ...language?.fields }),
    ...statuses.map(([status, [, sentence]]) => [defaultMessage(Number(status)), sentence] as const),
  ]);
  const labels = new Map<string, string>([
    ...Object.entries(language?.labels ?? {}),
    ...statuses.map(([status, [heading]]) => [statusPhrase(Number(status)), heading] as const),
  ]);
  const bound = boundIn(tag, language ?? en);

  return {
    tag,
    say(wording) {
      const [key, ...args] = wording;
      const isBound = Object.hasOwn(en.bounds, key);
      const own = texts?.get(key);
      const text =
        typeof own === 'function'
          ? own(...(copyData(args) as never[]))
          : own && filledIn(own, isBound ? args.map((arg) => bound.shown(arg, key.includes('_len'))) : args);
      if (isText(text)) return text;
      if (isBound && language) return bound.sentence(wording) ?? language.fields.invalid_value;
      const format = key === 'invalid_format' && detailOf(wording)?.format;
      if (format && language) return language.formats[format];
      return sentences.get(key) ?? fallback?.say(wording) ?? PHRASES.get(key);
    },
    tagOf(key) {
      if (texts?.has(key) || sentences.has(key) || (language && Object.hasOwn(en.bounds, key))) return tag;
      return fallback ? fallback.tagOf(key) : PHRASES.has(key) ? tag : undefined;
    },
    label(english) {
      const own = texts?.get(english);
      return isText(own) ? own : (labels.get(english) ?? fallback?.label(english) ?? english);
    },
  };
}

/** Fills in a template. It takes one pass, so that no value is read as a template. */
function filledIn(template: string, args: unknown[]): string {
  let next = 0;
  return template.replace(PLACEHOLDER, (placeholder, name?: string) => {
    if (name !== undefined) return isObject(args[0]) ? parameterOf(args[0], name) : placeholder;
    return next < args.length ? textOf(args[next++]) : placeholder;
  });
}

export const english = createWordbook('en', { language: en });
