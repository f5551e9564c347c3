import { message as phrases } from 'statuses';

const DEFAULT_MESSAGES = new Map(
  Object.entries(phrases).map(([status, phrase = '']) => [
    Number(status),
    phrase.toLowerCase().replace("'", '').replace(/\W+/g, '_'),
  ]),
);

/** A 1xx is no final answer, and Node refuses four digits. */
export function isStatus(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 200 && (value as number) <= 999;
}

export function isErrorStatus(value: unknown): value is number {
  return isStatus(value) && value >= 400 && value <= 599;
}

/** The number that a status name, a number or a numeric string stands for, if any. */
export function findStatus(status: unknown, httpCodes: Readonly<Record<string, number>>): number | undefined {
  if (typeof status !== 'string') return isStatus(status) ? status : undefined;
  if (Object.hasOwn(httpCodes, status)) return httpCodes[status];
  return /^[2-9]\d\d$/.test(status) ? Number(status) : undefined;
}

export function statusPhrase(status: number): string {
  return phrases[status] ?? 'Error';
}

/** The status phrase in snake case. */
export function defaultMessage(status: number): string {
  return DEFAULT_MESSAGES.get(status) ?? 'error';
}
