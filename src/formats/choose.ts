import Negotiator from 'negotiator';
import type { Format } from '../types/format';
import { attempt } from '../values/read';
import { json } from './json';
import { essenceOf, isJsonType, withCharset } from './media-type';
import { problem } from './problem';

/** Real clients send few different headers, and parsing one costs more than the rest of the reply. */
const MAX_REMEMBERED = 200;
const MAX_REMEMBERED_LENGTH = 500;

export interface Choice {
  readonly format: Format;
  readonly contentType: string;
}

export type Chooser = (accept: unknown) => Choice;

/** The first format is the fallback, so there is never a 406. */
export function chooserOf(formats: readonly Format[]): Chooser {
  // With a charset, or `Accept: application/json; charset=utf-8` would match nothing.
  const offers = new Map<string, Choice>();
  const hasJson = formats.some(({ type }) => essenceOf(type) === json.type);
  for (const format of formats) {
    const choice = { format, contentType: withCharset(format.type) };
    offers.set(choice.contentType, choice);
    if (format === problem && !hasJson) offers.set(withCharset(json.type), choice);
  }
  const [fallback] = offers.values() as unknown as [Choice];
  if (formats.length === 1) return () => fallback;

  const remembered = new Map<string, Choice>();
  return (accept) => {
    if (typeof accept !== 'string') return fallback;
    let choice = remembered.get(accept);
    if (!choice) {
      const type = attempt(() => new Negotiator({ headers: { accept } }).mediaType([...offers.keys()]));
      choice = offers.get(type ?? '') ?? fallback;
      if (remembered.size >= MAX_REMEMBERED) remembered.clear();
      if (accept.length <= MAX_REMEMBERED_LENGTH) remembered.set(accept, choice);
    }
    return choice;
  };
}

/** For hosts that carry nothing but a JSON value. */
export function jsonChooserOf(formats: readonly Format[]): Chooser {
  const fit = formats.filter(({ type }) => isJsonType(type));
  return chooserOf(fit.length > 0 ? fit : [json]);
}
