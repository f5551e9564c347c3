import type { RequestLike } from '../config/types';
import type { Body, ErrorHandler, Headers } from '../error/types';
import type { BUILT_IN } from './built-in';

export interface Format {
  /** The media type, such as `application/vnd.api+json`. */
  type: string;
  /** Returns a string to send as it is, or a value to send as JSON. May be async. */
  render(body: Body, error: ErrorHandler, req: RequestLike): unknown;
  /** Sent with every reply in this format. They replace the app's, but not those that `beforeResponse` sets. */
  headers?: Headers;
}

export type FormatName = keyof typeof BUILT_IN;
