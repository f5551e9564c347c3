// What a client can make large must not fill a small heap. Each case runs in a process of its own.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

/** Runs `action(createErrorHandler, logging, records)` in a heap of 128 MB, and gives its result. */
async function inSmallHeap(action) {
  const code = `
    const records = [];
    const keep = (text, fields) => void (records.length < 100 && records.push(fields));
    const logging = { error: keep, info: keep };
    console.log(JSON.stringify((${action})(require('error-negotiator'), logging, records)));`;
  const args = ['--max-old-space-size=128', '--expose-gc', '--eval', code];
  return JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
}

it('logs binary data as its size, wherever it is', async () => {
  const logged = await inSmallHeap((createErrorHandler, logging, records) => {
    const { buffer } = Buffer.alloc(150e6);
    const views = [Uint8Array, Int16Array, Float64Array, BigInt64Array, DataView].map(
      (View) => new View(buffer),
    );
    return [Buffer.from(buffer), buffer, new SharedArrayBuffer(150e6), ...views].map((bytes) => {
      const fields = { file: { name: 'a.png', bytes }, wrapped: { toJSON: () => bytes } };
      const ErrorHandler = createErrorHandler({ logging, debug: true });
      ErrorHandler.toReply(new ErrorHandler(500, 'No', { logFields: fields }));
      createErrorHandler({ logging, logFields: () => fields }).toReply(new Error('No'));
      ErrorHandler.report(new Error('No'), fields);
      const inFields = records.splice(0).flatMap(({ file, wrapped }) => [file.bytes, wrapped]);
      ErrorHandler.toReply(bytes);
      ErrorHandler.toReply(new Error('No', { cause: bytes }));
      const [thrown, wrapper] = records.splice(0);
      return [...inFields, thrown.err.message, wrapper.err.cause.message];
    });
  });
  const names =
    'Buffer ArrayBuffer SharedArrayBuffer Uint8Array Int16Array Float64Array BigInt64Array DataView';
  expect(logged).toEqual(names.split(' ').map((name) => Array(8).fill(`[${name}: 150000000 bytes]`)));
});

it.each(['code', 'name'])("keeps nothing of a sample's long %s", async (member) => {
  const flood = (createErrorHandler, logging) => {
    const { toReply } = createErrorHandler({ logging: { ...logging, info() {} } });
    const heap = () => (globalThis.gc(), process.memoryUsage().heapUsed);
    const before = heap();
    for (let index = 0; index < 1000; index++)
      toReply({ status: 400, MEMBER: Buffer.alloc(100_000, `${index} `).toString() });
    const grown = heap() - before;
    // The class is used once more, so that it has not been collected with its samples.
    return toReply({ status: 400 }) && grown;
  };
  expect(await inSmallHeap(String(flood).replace('MEMBER', member))).toBeLessThan(5e6);
});
