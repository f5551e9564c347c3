// The union of what the hosts offer. Nearly all is optional: a unit test's double has only `status` and `json`.
import type { RequestLike } from '../config/types';
import { peek } from './peek';

export type HeaderValue = string | number | readonly string[];

export interface Req extends RequestLike {
  complete?: boolean;
  destroyed?: boolean;
  readableFlowing?: boolean | null;
  unpipe?(): unknown;
  resume?(): unknown;
}

export interface Res {
  statusCode?: number;
  statusMessage?: string;
  headersSent?: boolean;
  writableEnded?: boolean;
  writableNeedDrain?: boolean;
  chunkedEncoding?: boolean;
  destroyed?: boolean;
  socket?: { destroyed?: boolean; bytesWritten?: number; resetAndDestroy?(): unknown } | null;
  getHeader?(name: string): unknown;
  getHeaderNames?(): string[];
  setHeader?(name: string, value: HeaderValue): unknown;
  removeHeader?(name: string): unknown;
  write?: (...args: never[]) => unknown;
  end?: (body?: string) => unknown;
  destroy?(error?: Error): unknown;
  on?(event: string, listener: () => void): unknown;

  // Express and Sails
  status?(status: number): unknown;
  json?(value: unknown): unknown;

  // node:http2
  stream?: { destroyed?: boolean };
}

export function isHttp2(res: Res): boolean {
  return peek(res, 'stream') !== undefined;
}
