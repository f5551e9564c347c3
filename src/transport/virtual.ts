// Sails' sockets and `sails.request` answer through a stream that only resembles a response.
import { peek } from './peek';
import type { HeaderValue, Res } from './types';

type HeaderTable = Record<string, unknown>;

export interface VirtualRes extends Res {
  /** What `res.set` fills, in the letter case it was given. */
  headers: HeaderTable;
  /** What `res.setHeader` fills, in lower case. */
  _headers: HeaderTable;
  /** The caller's end. It gets a status with the first write. */
  _clientRes: { statusCode?: number; emit(event: 'error', error: Error): unknown };
  _virtualResponseStarted?: boolean;
}

export function isVirtual(res: Res): res is VirtualRes {
  return peek(res as Partial<VirtualRes>, '_clientRes') !== undefined;
}

export const virtualHeaders = {
  names: (res: VirtualRes) =>
    Object.keys({ ...res._headers, ...res.headers }).map((name) => name.toLowerCase()),

  get: (res: VirtualRes, name: string) =>
    Object.entries({ ...res._headers, ...res.headers }).findLast(([key]) => same(key, name))?.[1],

  set(res: VirtualRes, name: string, value: HeaderValue): void {
    virtualHeaders.remove(res, name);
    res.headers[name.toLowerCase()] = value;
  },

  remove(res: VirtualRes, name: string): void {
    for (const table of [res.headers, res._headers]) {
      for (const key of Object.keys(table)) if (same(key, name)) delete table[key];
    }
  },
};

function same(first: string, second: string): boolean {
  return first.toLowerCase() === second.toLowerCase();
}

/** `destroy` would leave the caller waiting. A socket's client gets this error as the body of a 500. */
export function abortVirtual(res: VirtualRes): void {
  const body = { errors: [], message: 'response_aborted' };
  res._clientRes.emit(
    'error',
    Object.assign(new Error(body.message), { status: 500, body, toJSON: () => body }),
  );
}
