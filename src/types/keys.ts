// The keys that this package produces, besides the status phrases.
import type { Inline } from './inline';

export type MessageKey = Inline<
  | 'bad_fields'
  | 'body_too_large'
  | 'file_too_large'
  | 'foreign_key_violation'
  | 'invalid_csrf_token'
  | 'invalid_json'
  | 'invalid_token'
  | 'invalid_url'
  | 'optimistic_locking'
  | 'response_aborted'
  | 'route_not_found'
  | 'token_expired'
  | 'unexpected_error'
  | 'unsupported_encoding'
  | 'upstream_error'
  | 'upstream_timeout'
>;

export type FieldKey = Inline<
  | 'required'
  | 'empty_string'
  | 'invalid_type'
  | 'invalid_format'
  | 'invalid_value'
  | 'unknown_field'
  | 'already_exists'
  | 'unexpected_file'
  | 'too_large'
  | 'too_many'
>;

export type LengthKey = Inline<'min_len' | 'max_len' | 'exact_len'>;
export type SizeKey = Inline<'min' | 'max' | 'greater_than' | 'less_than'>;

/** A bound is the only thing that a message takes from the schema. */
export type Bound = `${LengthKey | SizeKey} %s`;

/** What can be wrong with a field. */
export type Problem = FieldKey | Bound;

export type Unit = 'characters' | 'items' | 'bytes';

/** The formats for which we have a sentence of their own. */
export type TextFormat = 'email' | 'url' | 'uuid' | 'date' | 'datetime' | 'time' | 'ip';
