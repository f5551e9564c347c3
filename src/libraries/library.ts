import type { ErrorOptions, FieldError } from '../types/error';
import type { Members } from '../values/read';
import type { Finding } from './failures';
import type { Link } from './link';

/** The presets that a library can name. `presets/complete.ts` does not compile unless each of them is exported. */
export type PresetName =
  | 'ajv'
  | 'classValidator'
  | 'expressValidator'
  | 'formidable'
  | 'joi'
  | 'jwt'
  | 'mongoose'
  | 'multer'
  | 'prisma'
  | 'sequelize'
  | 'sql'
  | 'standardSchema'
  | 'upstream'
  | 'waterline'
  | 'yup'
  | 'zod';

/** What we know of one library's errors, or of a family of libraries that share a shape. Any method may throw. */
export interface Library {
  /**
   * The kind decides what may reach a client. No client gets the text of a `database`, of the `system`, or of the
   * `client` of another server. The status of `middleware` was made to be sent, so even `strictStatus` believes it.
   * An error that no library claims has the kind `unknown`.
   */
  readonly kind: 'validator' | 'database' | 'system' | 'client' | 'middleware' | 'unknown';
  /** Whether this library made the error. That takes proof: a brand, a class, or members that no app would combine. */
  claims(error: Members): boolean;
  /**
   * Matches the message of this library's errors that have no class or member of their own. `claims` is asked about
   * such an error only if this matches.
   */
  readonly wording?: RegExp;
  /** Whether a text has a part that only this library writes. That proves a copy, so no client gets the text. */
  isQuotedIn?(text: string): boolean;
  /** Whether a text may be a copy of this library's. That is enough to `mask` it. The default is `isQuotedIn`. */
  mayBeQuotedIn?(text: string): boolean;
  /** Gives the library's words from outside `message`, such as `sqlMessage`. A message that lacks them is the app's. */
  said?(error: Members): unknown;
  /** For a library that has `said`: whether the error's `code` is still the library's, and so is not sent with the app's words. */
  hasOwnCode?(error: Members): boolean;
  /** Gives the error that this library has wrapped in one of its own, as `fetch` wraps a refused connection. */
  wrapped?(error: Members): unknown;
  /** Whether the error repeats the text and the members of the one that it wraps, so that the log needs only one. */
  copiesWrapped?(error: Members): boolean;

  /** For a `client`: gives the status that the other server sent, and never one that the app has put on the error. */
  sentStatus?(error: Members, link: Link): number | undefined;
  /** For a `client`: whether it never sets `status` or `statusCode`, so that even the other server's number there is the app's. */
  readonly setsNoStatus?: boolean;
  /** For a `client`: whether the error shows, other than by a status, that the other server is down. */
  isDown?(error: Members, link: Link): boolean;
  /** For a `validator`: whether it checks what the app gives a database, which need not be what the request carried. */
  readonly guardsDatabase?: boolean;

  /** The status that the library puts on each of its errors. It is not the app's, so it does not overrule a preset. */
  readonly ownStatus?: number | undefined;

  /** The name of the preset that answers this library's errors. */
  readonly preset?: PresetName;
  /** Whether the app's own presets are tried first, wherever they are listed. This is for an entry that covers many SDKs. */
  readonly yieldsToApp?: boolean;
  /** Says what the error means, for the preset. `fault` says that the server is to blame, whatever status it has. */
  finding?(error: Members, options: FindingOptions, link: Link): Finding | 'fault' | undefined;
  /** Gives the field errors for a list of this validator's issues that an app has put in an error of its own. */
  listed?(issues: readonly unknown[], options: FindingOptions): FieldError[] | undefined;
  /** Gives what the error asks to have sent, beyond its `status` and `message`. This works without a preset. */
  stated?(error: Members, req: unknown): Stated | undefined;

  /** Gives `text` without the submitted values in it, for the log. */
  mask?(text: string, error: Members): string;
  /** Gives the details that the log keeps, such as a table's name. None may be a submitted value. */
  facts?(error: Members, link: Link): Members | undefined;
  /** Lists what the app's own checks threw. A validator reports those as issues, even if they are bugs. */
  caught?(error: Members): unknown[];
}

export interface FindingOptions {
  readonly req: unknown;
  /** Whether each field error keeps the validator's own text, as with the option `messages: 'library'`. */
  readonly keepsWords?: boolean;
}

/** What a framework's error asks to have sent. */
export interface Stated extends ErrorOptions {
  status?: number | undefined;
  /** This is sent in place of the error's own message. */
  message?: string | undefined;
  /** If the error only passes another on, this is that other error, and it is answered instead. */
  instead?: Members;
  /** The value that the app gave to the error's constructor. If that value is private, nothing of it is sent. */
  given?: Members;
}

/** Whether the library is a part of the server itself. Not even a class that the app trusts may repeat its texts. */
export function isInternal({ kind }: Library): boolean {
  return kind === 'system' || kind === 'database';
}

/** Whether no client may read this library's texts. */
export function isPrivateKind(library: Library): boolean {
  return isInternal(library) || library.kind === 'client';
}
