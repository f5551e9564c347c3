import type { Format } from '../types/format';
import { attempt } from '../values/read';
import { remembering } from '../values/remember';
import { json } from './json';
import { essenceOf, isJsonType, withCharset } from './media-type';
import { problem } from './problem';

export interface Choice {
  readonly format: Format;
  readonly contentType: string;
}

export type Chooser = (accept: unknown) => Choice;

/**
 * Makes the function that chooses a format by the `Accept` header. The first format is the fallback, so there is never
 * a 406.
 */
export function chooserOf(formats: readonly Format[]): Chooser {
  // Each type is offered with a charset. Otherwise `Accept: application/json; charset=utf-8` would match nothing.
  const offers = new Map<string, Choice>();
  const hasJson = formats.some(({ type }) => essenceOf(type) === json.type);
  for (const format of formats) {
    const choice = { format, contentType: withCharset(format.type) };
    offers.set(choice.contentType, choice);
    if (format === problem && !hasJson) offers.set(withCharset(json.type), choice);
  }
  const [fallback] = offers.values() as unknown as [Choice];
  if (formats.length === 1) return () => fallback;

  const Negotiator = require('negotiator') as typeof import('negotiator');
  const choose = remembering((accept) => {
    const best = (header: string, types: string[]) =>
      attempt(() => new Negotiator({ headers: { accept: header } }).mediaType(types));
    // A client can refuse a type, as in `application/problem+json;q=0`. That format is then left out, so that it is
    // chosen neither for `application/json` nor as the fallback.
    const left = [...offers].filter(([, { contentType }]) => best(`${accept}, */*;q=0.001`, [contentType]));
    return (
      offers.get(
        best(
          accept,
          left.map(([type]) => type),
        ) ?? '',
      ) ??
      left[0]?.[1] ??
      fallback
    );
  });
  return (accept) => (typeof accept === 'string' ? choose(accept) : fallback);
}

/** Makes a chooser for the hosts that can send nothing but a JSON value. */
export function jsonChooserOf(formats: readonly Format[]): Chooser {
  const fit = formats.filter(({ type }) => isJsonType(type));
  return chooserOf(fit.length > 0 ? fit : [json]);
}
