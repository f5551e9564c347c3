// Writes the default log to stdout, without ever stopping the server. pino's own destination, sonic-boom, will not do:
// it throws on a full disk, and at exit it retries any failed write for ever.
import { writeSync } from 'node:fs';
import { EXIT_LIMIT_MS, EXIT_PATIENCE_MS, MAX_WAITING_BYTES } from '../values/limits';
import { attempt, read } from '../values/read';

const RETRY_MS = 5;
const LINE_BREAK = 10;

interface Waiting {
  bytes: Buffer;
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
/** When the wait at exit began, and when the reader last took something. Entries written during the exit share these. */
let exitStart: number | undefined;
let progress: number | undefined;

/** Writes one entry. `compose` gets the number of entries that were lost since the last one that got through. */
export function writeEntry(compose: (lost: number) => string): void {
  const { stdout } = process;
  const entry = { bytes: Buffer.from(compose(lost)), entries: lost + 1 };
  // A terminal needs Node's stream on Windows, and tools that capture the output replace its `write`.
  const needsStream = stdout.isTTY || stdout.write !== read(stdout.constructor.prototype, 'write');
  if (!needsStream) flush();
  if ((needsStream ? stdout.writableLength : waitingBytes) + entry.bytes.length > MAX_WAITING_BYTES)
    return void lost++;

  // The flush may have lost more, and the next entry reports those.
  lost -= entry.entries - 1;
  if (needsStream) return writeToStream(entry);
  newer.push(entry);
  waitingBytes += entry.bytes.length;
  if (read(process, '_exiting')) flushAtExit();
  else flush();
}

function writeToStream({ bytes, entries }: Waiting): void {
  const { stdout } = process;
  stdout.write(bytes.toString(), (failure) => {
    if (!failure) return;
    lost += entries;
    // The stream emits the failure next, and without a listener that would end the process.
    if (stdout.listenerCount('error') === 0) stdout.once('error', () => {});
  });
}

/** Writes what waits, until stdout is blocked. The rest is tried again later, or at exit. */
function flush(): void {
  if (waitingBytes > 0) unblock();
  while (waitingBytes > 0 && writeNext());
  if (waitingBytes > 0 && !retry) {
    retry = setInterval(flush, RETRY_MS).unref();
    process.on('exit', flushAtExit);
  } else if (waitingBytes === 0 && retry) {
    clearInterval(retry);
    retry = undefined;
    process.off('exit', flushAtExit);
  }
}

/** Node makes a pipe non-blocking, but starting a child process that shares the pipe undoes that. */
function unblock(): void {
  const { _handle: pipe } = process.stdout as { _handle?: { setBlocking?(isBlocking: boolean): void } };
  if (process.platform !== 'win32') attempt(() => pipe?.setBlocking?.(false));
}

/** Makes one attempt to write the oldest entry. It gives `false` if stdout is blocked. */
function writeNext(): boolean {
  if (older.length === 0) [older, newer] = [newer.reverse(), []];
  const entry = older.at(-1)!;
  let done = entry.bytes.length;
  try {
    if (isInLine) writeSync(1, Buffer.of(LINE_BREAK));
    isInLine = false;
    done = writeSync(1, entry.bytes);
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
  progress ??= start;
  while (waitingBytes > 0) {
    const before = waitingBytes;
    flush();
    const now = Date.now();
    if (waitingBytes < before) progress = now;
    if (waitingBytes === 0 || now - progress > EXIT_PATIENCE_MS || now - start > EXIT_LIMIT_MS) return;
    Atomics.wait(pause, 0, 0, 1);
  }
}
