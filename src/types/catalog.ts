import type { ErrorHandler, ErrorOptions, Headers, Status } from './error';
import type { StatusName } from './status-name';

export interface CatalogEntry<Name extends string = StatusName> {
  status: Status<Name>;
  /** A template such as `'No user {id}'`. Default: the status phrase in snake case. */
  message?: string | undefined;
  /** The problem format's `type`, a URI. It counts only together with `title`. */
  type?: string | undefined;
  title?: string | undefined;
  /** The description of the error's response in OpenAPI. */
  description?: string | undefined;
  headers?: Headers | undefined;
}

export type Catalog<Entries> = {
  readonly [Key in keyof Entries]: Maker<
    `${Key & (string | number)}`,
    Entries[Key] extends { message: infer T extends string } ? T : ''
  >;
};

type Value = string | number | bigint | boolean;

type Maker<Key extends string, Template extends string> = string extends Template
  ? Making<Key, [params?: Readonly<Record<string, Value>>]>
  : [ParamsOf<Template>] extends [never]
    ? Making<Key, []>
    : Making<Key, [params: { readonly [Name in ParamsOf<Template>]: Value }]>;

/** The error's `code` is the entry's key, unless the options bring another. */
type Making<Key extends string, Params extends unknown[]> = {
  <Code extends string | number | undefined>(
    ...args: [...Params, options: ErrorOptions & { code: Code }]
  ): ErrorHandler & { code: Code extends undefined ? Key : Code };
  (...args: [...Params, options?: ErrorOptions]): ErrorHandler & { code: Key };
};

/** The names of a template's `{word}` placeholders. They must be the same that `PLACEHOLDER` finds at run time. */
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
