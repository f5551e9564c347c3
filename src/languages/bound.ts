// Puts a bound such as `min_len 8` into words, with its number or date and its plural.
import { detailOf } from '../error/origin';
import type { Wording } from '../types/error';
import type { Bound, Unit } from '../types/keys';
import { isText } from '../values/read';
import type { Language } from './language';

const DATE = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;

/**
 * The larger units come first. Both kinds are listed, because people say 5 MB of both 5,000,000 and 5,242,880 bytes.
 */
const SIZES = [
  ['megabyte', 2 ** 20],
  ['megabyte', 1e6],
  ['kilobyte', 2 ** 10],
  ['kilobyte', 1e3],
] as const;

export function boundIn(tag: string, { bounds, dates, fields, firstDay, units }: Language) {
  // Each formatter is made when it is first needed, because that takes milliseconds.
  let numbers: Intl.NumberFormat | undefined;
  let plurals: Intl.PluralRules | undefined;
  let days: Intl.DateTimeFormat | undefined;
  let moments: Intl.DateTimeFormat | undefined;
  const sizes: Record<string, Intl.NumberFormat> = {};

  function shownDate(date: Date): string {
    // Dates are shown in UTC, because the reader's time zone is not known.
    const format =
      date.getTime() % 86_400_000 === 0
        ? (days ??= new Intl.DateTimeFormat(tag, { dateStyle: 'long', timeZone: 'UTC' }))
        : (moments ??= new Intl.DateTimeFormat(tag, {
            dateStyle: 'long',
            timeStyle: 'long',
            timeZone: 'UTC',
          }));
    return firstDay ? format.format(date).replace(/^1(?= )/, firstDay) : format.format(date);
  }

  function shown(limit: unknown, isCount = false): string | undefined {
    const date = dateOf(limit);
    if (date) return shownDate(date);
    const number = typeof limit === 'string' && /^-?\d{1,100}$/.test(limit) ? BigInt(limit) : limit;
    if (typeof number !== 'number' && typeof number !== 'bigint') return isText(limit) ? limit : undefined;
    // A number of four digits may well be a year, so it gets no separator.
    if (!isCount && /^\d{4}$/.test(String(number))) return String(number);
    return (numbers ??= new Intl.NumberFormat(tag, { maximumFractionDigits: 20 })).format(number);
  }

  function counted(limit: number, unit: Unit): string {
    const [name, size] =
      (unit === 'bytes' && SIZES.find(([, each]) => limit > 0 && limit % each === 0)) || [];
    if (name && size)
      return (sizes[name] ??= new Intl.NumberFormat(tag, { style: 'unit', unit: name })).format(limit / size);
    const [one, other] = units[unit];
    return `${shown(limit, true)} ${(plurals ??= new Intl.PluralRules(tag)).select(limit) === 'one' ? one : other}`;
  }

  /** Gives the sentence for a bound, or nothing if the bound's value is missing. */
  function sentence(wording: Wording): string | undefined {
    const [key, limit] = wording as readonly [Bound, unknown];
    const unit = detailOf(wording)?.unit ?? (key.includes('_len') && 'characters');
    if (key === 'min_len %s' && limit === 1 && unit === 'characters') return fields.empty_string;
    const text = unit && Number.isFinite(Number(limit ?? NaN)) ? counted(Number(limit), unit) : shown(limit);
    if (text === undefined) return undefined;
    const forDate = dateOf(limit) && (dates as Partial<typeof bounds>)[key];
    return (forDate ?? bounds[key]).split('%s').join(text);
  }

  return { shown, sentence };
}

function dateOf(limit: unknown): Date | undefined {
  const date = typeof limit === 'string' && DATE.test(limit) ? new Date(limit) : limit;
  return date instanceof Date && !Number.isNaN(date.getTime()) ? date : undefined;
}
