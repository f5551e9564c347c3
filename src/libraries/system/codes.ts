// The codes that the operating system fails with.
import { constants } from 'node:os';
import { read, type Members } from '../../values/read';

/** The source of a pattern that matches any of those codes, such as `ENOENT`. */
export const SYSTEM_CODE = `(?:${Object.keys(constants.errno).join('|')}|ENOTFOUND|EAI_[A-Z]+)`;

/** Matches Node's codes for a failed connection, such as `ECONNREFUSED`. */
const NETWORK_CODE = /^(?:ECONN(?:REFUSED|RESET)|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH)$/;

export function isNetworkCode(code: unknown): boolean {
  return typeof code === 'string' && NETWORK_CODE.test(code);
}

/**
 * Whether the error is Node's own for a failed socket. An app may use such a code too, but names no system call. With
 * several addresses, Node lists an error for each.
 */
export function isSocketFailure({ code, syscall, errors, message }: Members): boolean {
  return (
    isNetworkCode(code) &&
    ((syscall ?? read(read(errors, 0), 'syscall')) !== undefined || message === 'socket hang up')
  );
}

export function portOf({ port, errors }: Members): unknown {
  return port ?? read(read(errors, 0), 'port');
}
