// Each logger as an app has it by default, with the lines that it writes. `open` gives `{ config, lines, close? }`.
import { createRequire } from 'node:module';
import { Writable } from 'node:stream';
import { vi } from 'vitest';
import winston from 'winston';
import { lift } from '../../support/sails.mjs';

export const LOGGERS = {
  'the default logger'() {
    const lines = [];
    const { labels } = createRequire(import.meta.url)('pino').levels;
    const keep = (text) => {
      for (const line of text.trim().split('\n'))
        lines.push([labels[JSON.parse(line).level], line.replaceAll('\\"', '"')]);
      return true;
    };
    // pino writes through `process.stdout` once its `write` has been replaced.
    const spy = vi.spyOn(process.stdout, 'write').mockImplementation(keep);
    return { config: {}, lines, close: () => spy.mockRestore() };
  },
  winston() {
    const lines = [];
    const write = (chunk, encoding, done) =>
      done(void lines.push([JSON.parse(chunk).level, String(chunk).replaceAll('\\"', '"')]));
    const transports = [new winston.transports.Stream({ stream: new Writable({ write }) })];
    return { config: { logging: winston.createLogger({ transports }) }, lines };
  },
  async 'sails.log'() {
    const { sails, lines, lower } = await lift({ level: 'info', hooks: { orm: false } });
    lines.length = 0;
    return { config: { logging: sails.log }, lines, close: lower };
  },
};
