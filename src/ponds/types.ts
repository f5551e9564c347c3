import type { RequestLike, ResponseLike } from '../types/config';
import type { Callback } from '../types/error';
import type { Inline } from '../types/inline';
import type { PublicError } from './public-error';

/** What routes use most of Express's request. Annotate the parameter to get Express's own type. */
export interface PondRequest extends RequestLike {
  params: Record<string, string | string[]>;
  query: Record<string, unknown>;
  body: unknown;
}

/** What handlers use most of Express's response. Annotate the parameter to get Express's own type. */
export interface PondResponse extends ResponseLike {
  status(status: number): PondResponse;
  json(body?: unknown): unknown;
  send(body?: unknown): unknown;
}

/** One response format. Each handler sends the reply itself, and may be async. */
export interface Pond {
  data(data: unknown, req: PondRequest, res: PondResponse): unknown;
  /** Sends an error. `res` already has the error's status. */
  error(err: PublicError, req: PondRequest, res: PondResponse): unknown;
}

/** The functions that run before any pond's handler. Each may be async. */
export interface Transforms {
  data?: Callback<[data: unknown], unknown> | undefined;
  /** Gets the error as it was thrown, before it is resolved. */
  error?: Callback<[err: unknown], unknown> | undefined;
}

export type Next = Inline<(value?: unknown) => void>;
export type Route = Callback<[req: PondRequest, res: PondResponse], unknown>;
export type RouteHandler = Inline<(req: object, res: object, next: Next) => void | Promise<void>>;
export type FinalHandler = Inline<
  (value: unknown, req: object, res: object, next: unknown) => void | Promise<void>
>;

export interface Ponds {
  set(this: void, name: string, pond: Pond): void;
  exists(this: void, name: string): boolean;
  /** Gives a middleware that passes on a `NotFound`, and the final handler. It throws for an unknown name. */
  get(this: void, name: string, notFound?: true): [RouteHandler, FinalHandler];
  /** Gives only the final handler. */
  get(this: void, name: string, notFound: false): FinalHandler;
  get(this: void, name: string, notFound: boolean): [RouteHandler, FinalHandler] | FinalHandler;
  /** Sets what runs before any pond's handler. A later call replaces the keys it gives. */
  transform(this: void, transforms: Transforms): void;
}
