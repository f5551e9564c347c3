import { Writable } from 'node:stream';
import { expect, it, onTestFinished } from 'vitest';
import winston from 'winston';
import { caught } from '../support/doubles.mjs';
import { lift } from '../support/sails.mjs';

async function lifted(config) {
  const app = await lift(config);
  onTestFinished(app.lower);
  return app;
}
const routes = {
  '/bug': (req, res) => res.serverError(new Error('Disk is full')),
  '/token': (req, res) => res.forbidden('Invalid token'),
};

it('gives the stack to a winston logger behind sails.log', async () => {
  let printed = '';
  const stream = new Writable({ write: (chunk, _, done) => done(void (printed += chunk)) });
  const custom = winston.createLogger({
    format: winston.format.printf(({ level, message, stack }) => `${level}: ${message}\n${stack}`),
    transports: [new winston.transports.Stream({ stream })],
  });
  await (await lifted({ routes, log: { custom, inspect: false, noShip: true } })).http('GET', '/bug');
  expect(printed).toMatch(/error: GET \/bug 500 Disk is full\nError: Disk is full\n +at .*log\.test/);
});

it("prints the stack once with Sails' own logger", async () => {
  const app = await lifted({ routes });
  await app.http('GET', '/bug');
  expect(app.printed('error').match(/Error: Disk is full/g)).toHaveLength(1);
});

it('gives no cause to a refusal in words', async () => {
  const app = await lifted({ routes });
  await app.http('GET', '/token');
  expect(app.printed('verbose')).toContain('/token 403 Invalid token');
  expect(app.printed('verbose')).not.toContain('NonError');
});

it('names the attribute of a duplicate that is reported', async () => {
  const app = await lifted();
  await globalThis.ErrorHandler.report(
    await caught(() => app.sails.models.user.create({ email: 'taken@example.com' })),
  );
  expect(app.printed('error')).toContain('fields: email');
  expect(app.printed('error')).not.toContain('taken@');
});
