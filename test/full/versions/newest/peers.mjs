// Vitest resolves only the tests' own imports. Libraries such as Knex and Apollo load their peers through Node, and
// must get the newest of those too.
import { createRequire, registerHooks } from 'node:module';
import { pathToFileURL } from 'node:url';

const PEERS = /^(?:better-sqlite3|sqlite3|graphql|ejs)(?:\/|$)/;
const require = createRequire(import.meta.url);

registerHooks({
  resolve(id, context, next) {
    if (!PEERS.test(id) || context.parentURL?.includes('/versions/newest/')) return next(id, context);
    // `require` takes no other parent, so its file is looked up here.
    return [...context.conditions].includes('require')
      ? { url: pathToFileURL(require.resolve(id)).href, shortCircuit: true }
      : next(id, { ...context, parentURL: import.meta.url });
  },
});
