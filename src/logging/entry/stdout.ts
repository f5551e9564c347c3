// Writes the default log to stdout, without stopping the server. pino's own destination, sonic-boom, will not do: with a
// bounded buffer and no retries, it stays stuck after the reader recovers, and it loses entries at exit.
import { writeSync } from 'node:fs';
import { clearInterval, setInterval } from 'node:timers';
import { EXIT_LIMIT_MS, EXIT_PATIENCE_MS, MAX_WAITING_BYTES } from '../../values/limits';
import { read } from '../../values/read';
import { withoutBlocking } from './unblock';

const RETRY_MS = 5;
const LINE_BREAK = 10;

interface Waiting {
  bytes: Uint8Array;
  /** How many entries are lost if this one is. That is itself, and those whose loss it reports. */
  readonly entries: number;
}

/** The entries that wait for a blocked stdout. The last of `older` is the next to be written. */
let [older, newer]: [Waiting[], Waiting[]] = [[], []];
let waitingBytes = 0;
let lost = 0;
/** Whether a part of the next entry has been written. */
let isBegun = false;
/** Whether the output ends within an entry that was lost. */
let isInLine = false;
let retry: NodeJS.Timeout | undefined;
/** When the reader last took something, or else when entries began to wait. */
let progress = 0;
/** When the wait at exit began. Entries that are written during the exit share it. */
let exitStart: number | undefined;

/** Writes one entry. `compose` gets the number of entries that were lost since the last one that got through. */
export function writeEntry(compose: (lost: number) => string): void {
  const { stdout } = process;
  const [text, entries] = [compose(lost), lost + 1];
  // A terminal needs Node's stream on Windows, and tools that capture the output replace its `write`.
  const needsStream = stdout.isTTY || stdout.write !== read(stdout.constructor.prototype, 'write');
  if (!needsStream) flush();
  const size = Buffer.byteLength(text);
  if ((needsStream ? stdout.writableLength : waitingBytes) + size > MAX_WAITING_BYTES) return void lost++;

  // The flush may have lost more, and the next entry reports those.
  lost -= entries - 1;
  if (needsStream) return writeToStream(text, entries);
  // `Buffer.from` would keep all of the pool alive that it cuts a small buffer from.
  newer.push({ bytes: Buffer.allocUnsafeSlow(size).fill(text), entries });
  waitingBytes += size;
  if (read(process, '_exiting')) flushAtExit();
  else flush();
}

function writeToStream(text: string, entries: number): void {
  const { stdout } = process;
  stdout.write(text, (failure) => {
    if (!failure) return;
    lost += entries;
    // The stream emits the failure next, and without a listener that would end the process.
    if (stdout.listenerCount('error') === 0) stdout.once('error', () => {});
  });
}

/** Writes what waits, until stdout is blocked. The rest is tried again later, or at exit. */
function flush(): void {
  const before = waitingBytes;
  if (waitingBytes > 0) withoutBlocking(writeAll);
  if (waitingBytes === 0) {
    if (retry) process.off('exit', flushAtExit);
    clearInterval(retry);
    retry = undefined;
    return;
  }
  if (waitingBytes < before || !retry) progress = Date.now();
  if (!retry) process.on('exit', flushAtExit);
  retry ??= setInterval(flush, RETRY_MS);
  // A process that has finished waits for a slow reader, but not for one that has stopped.
  if (Date.now() - progress > EXIT_LIMIT_MS) retry.unref();
  else retry.ref();
}

/** Gives `false` if stdout is blocked before all is written. */
function writeAll(fd: number): boolean {
  while (waitingBytes > 0 && writeNext(fd));
  return waitingBytes === 0;
}

/** Makes one attempt to write the oldest entry. It gives `false` if stdout is blocked. */
function writeNext(fd: number): boolean {
  if (older.length === 0) [older, newer] = [newer.reverse(), []];
  const entry = older.at(-1)!;
  let done = entry.bytes.length;
  try {
    if (isInLine) writeSync(fd, Buffer.of(LINE_BREAK));
    isInLine = false;
    done = writeSync(fd, entry.bytes);
    if (done === 0) return false;
  } catch (failure) {
    if (/^E(?:AGAIN|BUSY)$/.test(String(read(failure, 'code')))) return false;
    lost += entry.entries;
    // If the disk has filled up within an entry, the next one must start a line of its own.
    isInLine ||= isBegun;
  }
  waitingBytes -= done;
  isBegun = done < entry.bytes.length;
  if (isBegun) entry.bytes = entry.bytes.subarray(done);
  else older.pop();
  return true;
}

function flushAtExit(): void {
  const pause = new Int32Array(new SharedArrayBuffer(4));
  const start = (exitStart ??= Date.now());
  while (waitingBytes > 0) {
    flush();
    const now = Date.now();
    const idle = now - Math.max(start, progress);
    if (waitingBytes === 0 || idle > EXIT_PATIENCE_MS || now - start > EXIT_LIMIT_MS) return;
    Atomics.wait(pause, 0, 0, 1);
  }
}
