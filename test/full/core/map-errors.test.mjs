// mapErrors, on errors that a real library has wrapped.
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createDatabase, SECRET } from '../support/databases.mjs';
import { caught, setUp } from '../../support/doubles.mjs';
import { closedPort, throwing } from '../../support/hosts.mjs';
import { SDKS } from '../support/sdks.mjs';
import { SQL_CLIENTS } from '../support/sql-clients.mjs';

const { ErrorHandler } = setUp();
const mapped = (error, map) => caught(() => ErrorHandler.mapErrors(map)(error));

/** Checks a map with an instance and one with a function, and gives what the function was called with. */
async function matchOf(outer, key) {
  const make = vi.fn(() => new ErrorHandler(409, 'mapped'));
  for (const target of [new ErrorHandler(409, 'mapped'), make]) {
    const error = await mapped(outer, { [key]: target });
    expect(error.message).toBe('mapped');
    expect(error.cause).toBe(outer);
  }
  expect(make).toHaveBeenCalledOnce();
  return make.mock.calls[0][0];
}

const WRAPPED_AS = {
  Drizzle: 'cause',
  Sequelize: 'original',
  Objection: 'nativeError',
  TypeORM: 'driverError',
};

for (const { library, kind, open, isMissing } of SQL_CLIENTS) {
  if (!WRAPPED_AS[library] || kind === 'sqlite') continue;
  describe.skipIf(isMissing)(`${library} on ${kind}`, () => {
    async function duplicate() {
      const client = await open(await createDatabase(kind));
      onTestFinished(() => client.close());
      return caught(() => client.insert({ email: `${SECRET}@a.example`, name: 'Bo' }));
    }
    const code = kind === 'postgres' ? '23505' : 'ER_DUP_ENTRY';

    it("matches the driver's code, and gives a function the error that matched", async () => {
      const outer = await duplicate();
      const inner = outer[WRAPPED_AS[library]];
      // TypeORM copies the code to its own error.
      expect(await matchOf(outer, code)).toBe(library === 'TypeORM' ? outer : inner);
      if (library === 'TypeORM' && kind === 'postgres')
        expect(await matchOf(outer, 'DatabaseError')).toBe(inner);
    });

    it('prefers a key of the outer error, and leaves constructors to that alone', async () => {
      const outer = await duplicate();
      const map = { [code]: new ErrorHandler(409), [outer.constructor.name]: new ErrorHandler(410) };
      expect((await mapped(outer, map)).statusCode).toBe(410);
      const { toReply } = setUp({
        constructors: { [code]: (err, req, Class) => new Class(409) },
      }).ErrorHandler;
      expect(toReply(outer).status).toBe(library === 'TypeORM' ? 409 : 500);
    });
  });
}

describe('a refused connection', () => {
  const down = async () => `http://127.0.0.1:${await closedPort()}`;

  it('is matched through fetch, and through an SDK on top of it', async () => {
    const [direct, bySdk] = [
      await caught(async () => fetch(await down())),
      await caught(async () => SDKS.OpenAI(await down())),
    ];
    expect(await matchOf(direct, 'ECONNREFUSED')).toBe(direct.cause);
    expect(await matchOf(bySdk, 'ECONNREFUSED')).toBe(bySdk.cause.cause);
  });

  it('is not matched through a cause that the app set, nor by another key', async () => {
    const cause = await caught(async () => fetch(await down()));
    for (const own of [new Error('No rates', { cause }), new Error('No rates', { cause: cause.cause })])
      expect(await mapped(own, { ECONNREFUSED: new ErrorHandler(503) })).toBe(own);
    expect(await mapped(cause, { ENOENT: new ErrorHandler(404) })).toBe(cause);
    expect(await mapped(cause, { ECONNREFUSED: throwing(new Error('in the map')) })).toBe(cause);
  });
});
