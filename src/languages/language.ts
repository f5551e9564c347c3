import type { Bound, FieldKey, MessageKey, SizeKey, TextFormat, Unit } from '../types/keys';

type CommonStatus =
  | 400
  | 401
  | 402
  | 403
  | 404
  | 405
  | 406
  | 408
  | 409
  | 410
  | 412
  | 413
  | 415
  | 422
  | 423
  | 429
  | 451
  | 500
  | 501
  | 502
  | 503
  | 504;

/** What a language's file holds. A missing key does not compile. */
export interface Language {
  messages: Record<MessageKey, string>;
  fields: Record<FieldKey, string>;
  /** In these sentences, `%s` is a number. For a length, it comes with its unit. */
  bounds: Record<Bound, string>;
  /** The sentences for the same bounds, where `%s` is a date. */
  dates: Record<`${SizeKey} %s`, string>;
  /** The sentences for `invalid_format`, where the validator names the format. */
  formats: Record<TextFormat, string>;
  /** How a date writes the first of a month, if not as `1`. */
  firstDay?: string;
  units: Record<Unit, readonly [one: string, other: string]>;
  statuses: Record<CommonStatus, readonly [heading: string, sentence: string]>;
  /** The labels of the HTML page. */
  labels: Record<'Code' | 'Request ID' | 'More errors' | 'Caused by', string>;
}
