// Only the table of `statuses` is loaded, which saves reading one file.
const phrases = require('statuses/codes.json') as Record<number, string | undefined>;

const DEFAULT_MESSAGES = new Map(
  Object.entries(phrases).map(([status, phrase = '']) => [
    Number(status),
    phrase.toLowerCase().replace("'", '').replace(/\W+/g, '_'),
  ]),
);

const camelCase = (key: string) => key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

export const DEFAULT_HTTP_CODES: Readonly<Record<string, number>> = {
  ...Object.fromEntries(
    [...DEFAULT_MESSAGES].flatMap(([status, key]) => (status >= 400 ? [[camelCase(key), status]] : [])),
  ),
  // These are the names from RFC 9110, and then our short ones.
  ...{ contentTooLarge: 413, unprocessableContent: 422 },
  ...{ redirect: 307, teapot: 418, invalid: 422, serverError: 500 },
};

/** Whether a reply can have this status. A 1xx is no final answer, and Node refuses four digits. */
export function isStatus(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 200 && (value as number) <= 999;
}

export function isErrorStatus(value: unknown): value is number {
  return isStatus(value) && value >= 400 && value <= 599;
}

/** Gives the number that a status name, a number or a numeric string stands for, if any. */
export function findStatus(status: unknown, httpCodes: Readonly<Record<string, number>>): number | undefined {
  if (typeof status !== 'string') return isStatus(status) ? status : undefined;
  if (Object.hasOwn(httpCodes, status)) return httpCodes[status];
  return /^[2-9]\d\d$/.test(status) ? Number(status) : undefined;
}

export function statusPhrase(status: number): string {
  return phrases[status] ?? 'Error';
}

const PHRASES = new Set(Object.values(phrases));

export function isStatusPhrase(text: string): boolean {
  return PHRASES.has(text);
}

/** Gives the status phrase in snake case, such as `not_found`. */
export function defaultMessage(status: number): string {
  return DEFAULT_MESSAGES.get(status) ?? 'error';
}
