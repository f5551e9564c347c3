import type { FieldKey, LengthKey, MessageKey, SizeKey } from './keys';
import type { StatusName } from './status-name';

type Snake<Name> = Name extends `${infer First}${infer Rest}`
  ? `${First extends Lowercase<First> ? First : `_${Lowercase<First>}`}${Snake<Rest>}`
  : '';

type ShortName =
  'redirect' | 'teapot' | 'invalid' | 'serverError' | 'contentTooLarge' | 'unprocessableContent';

/** The body under `codes: true`, for a client to narrow on `code`. `Own` is the union of your own codes. */
export interface CodedBody<Own extends string | number = never> {
  code: MessageKey | Snake<Exclude<StatusName, ShortName>> | Own;
  message: string;
  errors: ({ fields: string[]; message: string } & (
    | { code: Exclude<FieldKey, 'invalid_value'>; params?: undefined }
    /** For an enum, `params` lists its options. */
    | { code: 'invalid_value'; params?: (string | number | boolean | null)[] }
    | { code: LengthKey; params?: [length: number] }
    /** A bound that is a string is a date, or an integer too large for JSON. */
    | { code: SizeKey; params?: [bound: number | string] }
    | ([Own] extends [never] ? never : { code: Own; params?: unknown[] })
  ))[];
  /** How many field errors there were beyond the first 1,000. */
  omittedErrors?: number;
  /** Set if the option `requestId` is on. */
  requestId?: string;
}
