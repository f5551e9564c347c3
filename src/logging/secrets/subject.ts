// Apart from `redact.ts`, since the published types reach this file and must not need Node's.
import type { Memory } from '../../libraries/identify';
import type { Secret } from './collect';

/** Whom a record is about. */
export interface Subject extends Memory {
  readonly req?: unknown;
  /** The request's, once a record has needed them. */
  secrets?: readonly Secret[] | undefined;
}
