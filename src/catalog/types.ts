import type { StatusName } from '../error/status-names';
import type { ErrorHandler, ErrorOptions, Headers, Status } from '../error/types';

export interface CatalogEntry<Name extends string = StatusName> {
  status: Status<Name>;
  /** A template such as `'No user {id}'`. Default: the status phrase in snake case. */
  message?: string;
  /** The problem format's `type`, a URI. It counts only together with `title`. */
  type?: string;
  title?: string;
  /** For OpenAPI. */
  description?: string;
  headers?: Headers;
}

export type Catalog<Entries> = {
  readonly [Key in keyof Entries]: Maker<Entries[Key] extends { message: infer T extends string } ? T : ''>;
};

type Value = string | number | bigint | boolean;

type Maker<Template extends string> = string extends Template
  ? (params?: Readonly<Record<string, Value>>, options?: ErrorOptions) => ErrorHandler
  : [ParamsOf<Template>] extends [never]
    ? (options?: ErrorOptions) => ErrorHandler
    : (params: { readonly [Key in ParamsOf<Template>]: Value }, options?: ErrorOptions) => ErrorHandler;

/** Each `{word}` of a template, as `PLACEHOLDER` finds them at run time. */
type ParamsOf<Template extends string, Found = never> = Template extends `${string}{${infer Rest}`
  ? ParamsOf<Rest, Found | WordBeforeBrace<Rest>>
  : Found & string;

type WordBeforeBrace<
  Text extends string,
  Word extends string = '',
> = Text extends `${infer First}${infer Rest}`
  ? First extends '}'
    ? Exclude<Word, ''>
    : Lowercase<First> extends CharactersOf<'abcdefghijklmnopqrstuvwxyz0123456789_'>
      ? WordBeforeBrace<Rest, `${Word}${First}`>
      : never
  : never;

type CharactersOf<Text extends string, Found = never> = Text extends `${infer First}${infer Rest}`
  ? CharactersOf<Rest, Found | First>
  : Found;
