import type { ErrorOptions, FieldError } from '../types/error';
import type { Members } from '../values/read';
import type { Finding } from './failures';
import type { Link } from './link';

/** What we know of one library's errors, or of a family that shares a shape. Any method may throw. */
export interface Library {
  /**
   * No visitor may read the text of a `database`, the `system` or the `client` of another server. The status of
   * `middleware` was made to be sent.
   */
  readonly kind: 'validator' | 'database' | 'system' | 'client' | 'middleware' | 'unknown';
  /** By what only it has: a brand, a class, or members in a combination that no app would choose. */
  claims(error: Members): boolean;
  /** Of its errors that have nothing but a text. Without it, `claims` is not asked about such an error. */
  readonly wording?: RegExp;
  /** Whether a text has a part that only this library writes. That proves a copy, so no client gets the text. */
  isQuotedIn?(text: string): boolean;
  /** Whether a text may be a copy of this library's. That is enough to `scrub` it. The default is `isQuotedIn`. */
  mayBeQuotedIn?(text: string): boolean;
  /** Gives the error that this library has wrapped in one of its own, as `fetch` wraps a refused connection. */
  wrapped?(error: Members): unknown;
  /** Whether the error has a copy of the text and the members of the one that it wraps, so that the log needs only one. */
  copiesWrapped?(error: Members): boolean;

  /** For a `client`: gives the status that the other server sent, and never one that the app has put on the error. */
  sentStatus?(error: Members, link: Link): number | undefined;
  /** For a `client`: whether the error shows, other than by a status, that the other server is down. */
  isDown?(error: Members, link: Link): boolean;

  /** Of a `validator`: whether it checks what the app gives a database, which need not be what the request carried. */
  readonly guardsDatabase?: boolean;

  /** The one that answers its findings. */
  readonly preset?: string;
  /** Whether the app's own presets go first wherever they are listed, as it claims errors of any number of libraries. */
  readonly yields?: boolean;
  /** A `fault` is the server's own, in an error whose status would blame the client. */
  finding?(error: Members, asking: Asking, link: Link): Finding | 'fault' | undefined;
  /** The entries for a list of its issues that an app has put in an error of its own. */
  listed?(issues: readonly unknown[], asking: Asking): FieldError[] | undefined;
  /** What it asks to be sent, beyond the conventions. */
  stated?(error: Members, req: unknown): Stated | undefined;

  /** `text` without submitted values. */
  scrub?(text: string, error: Members): string;
  /** Members for the log. None is a submitted value. */
  facts?(error: Members, link: Link): Members | undefined;
  /** What the app's checks threw, which a validator reports as issues even if it is a bug. */
  caught?(error: Members): unknown[];
}

export interface Asking {
  readonly req: unknown;
  /** Whether an entry's message is the validator's own text. */
  readonly keepsWords?: boolean;
}

export interface Stated extends ErrorOptions {
  status?: number | undefined;
  /** In place of the error's own. */
  message?: string | undefined;
  /** An error that it only passes on. */
  instead?: Members;
  /** What the app gave it. Nothing of that is sent if it is private. */
  given?: Members;
}
