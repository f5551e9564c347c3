// A bound in words: its number or date, and its plural.
import { isOfItems } from '../error/origin';
import type { Wording } from '../types/error';
import type { Bound } from '../types/keys';
import { isText } from '../values/read';
import type { Language } from './language';

const DATE = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;

export function boundIn(tag: string, { bounds, dates, units }: Language) {
  // Made when first needed, since each takes milliseconds.
  let numbers: Intl.NumberFormat | undefined;
  let plurals: Intl.PluralRules | undefined;
  let days: Intl.DateTimeFormat | undefined;
  let moments: Intl.DateTimeFormat | undefined;

  function shown(limit: unknown): string | undefined {
    const date = dateOf(limit);
    if (date) {
      // The reader's zone is not known.
      const isDay = date.getTime() % 86_400_000 === 0;
      return isDay
        ? (days ??= new Intl.DateTimeFormat(tag, { dateStyle: 'long', timeZone: 'UTC' })).format(date)
        : (moments ??= new Intl.DateTimeFormat(tag, {
            dateStyle: 'long',
            timeStyle: 'long',
            timeZone: 'UTC',
          })).format(date);
    }
    const number = typeof limit === 'string' && /^-?\d{1,100}$/.test(limit) ? BigInt(limit) : limit;
    if (typeof number !== 'number' && typeof number !== 'bigint') return isText(limit) ? limit : undefined;
    return (numbers ??= new Intl.NumberFormat(tag, { maximumFractionDigits: 20 })).format(number);
  }

  /** Nothing if the bound is missing. */
  function sentence(wording: Wording): string | undefined {
    const [key, limit] = wording as readonly [Bound, unknown];
    let text = shown(limit);
    if (text === undefined) return undefined;
    if (key.includes('_len')) {
      const [one, other] = units[isOfItems(wording) ? 'items' : 'characters'];
      text += ` ${(plurals ??= new Intl.PluralRules(tag)).select(Number(limit)) === 'one' ? one : other}`;
    }
    const forDate = dateOf(limit) && (dates as Partial<typeof bounds>)[key];
    return (forDate ?? bounds[key]).split('%s').join(text);
  }

  return { shown, sentence };
}

function dateOf(limit: unknown): Date | undefined {
  const date = typeof limit === 'string' && DATE.test(limit) ? new Date(limit) : limit;
  return date instanceof Date && !Number.isNaN(date.getTime()) ? date : undefined;
}
