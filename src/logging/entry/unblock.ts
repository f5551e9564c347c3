// Node makes a pipe on stdout non-blocking. But that flag is shared by every process that has the pipe, and each of them
// undoes it when it exits or starts a child. A write would then stop the server for as long as nobody reads.
import { constants, fstatSync, openSync, readFileSync } from 'node:fs';
import { attempt } from '../../values/read';

const STDOUT = 1;

/** Our own descriptor for the pipe, with a flag that nobody shares. It is `false` if stdout is no pipe. */
let ownPipe: number | false | undefined;
/** Whether we have taken away a flag that is still to be put back. */
let wasBlocking = false;

/** Gives `write` a descriptor for stdout that does not block, which only Linux allows. `write` says whether it wrote all. */
export function withoutBlocking(write: (fd: number) => boolean): void {
  if (process.platform !== 'linux') return void write(STDOUT);
  // A file must not be opened again, because that would lose its position. Without `bigint`, Node keeps the result where
  // `require` reads it, and then follows no symlink.
  ownPipe ??= attempt(
    () =>
      fstatSync(STDOUT, { bigint: true }).isFIFO() &&
      openSync('/proc/self/fd/1', constants.O_WRONLY | constants.O_NONBLOCK),
  );
  if (typeof ownPipe === 'number') return void write(ownPipe);

  // A socket cannot be opened again, and a pipe may be denied to us. Then the shared flag is all there is.
  const { _handle: handle } = process.stdout as { _handle?: { setBlocking?(isBlocking: boolean): void } };
  if (handle && isBlocking()) {
    attempt(() => handle.setBlocking?.(false));
    wasBlocking = true;
  }
  // The app's own output may rely on the flag. But while stdout is full, the flag would stop the other processes.
  if (!write(STDOUT) || !wasBlocking) return;
  attempt(() => handle?.setBlocking?.(true));
  wasBlocking = false;
}

function isBlocking(): boolean {
  const info = attempt(() => readFileSync('/proc/self/fdinfo/1', 'latin1')) ?? '';
  const flags = /^flags:\s*(\d+)/m.exec(info)?.[1];
  return flags !== undefined && (parseInt(flags, 8) & constants.O_NONBLOCK) === 0;
}
