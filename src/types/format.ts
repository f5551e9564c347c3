import type { RequestLike } from './config';
import type { Body, ErrorHandler, Headers } from './error';

export interface Format {
  /** The media type, such as `application/vnd.api+json`. */
  type: string;
  /** Returns a string to send as it is, or a value to send as JSON. May be async. */
  render(body: Body, error: ErrorHandler, req: RequestLike): unknown;
  /**
   * These headers are sent with every reply in this format. They replace the app's, but not those that `beforeResponse`
   * sets.
   */
  headers?: Headers | undefined;
}

export type FormatName = 'json' | 'problem' | 'html';
