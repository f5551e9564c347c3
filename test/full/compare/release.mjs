// One build of the package, and what it makes of one input.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { CONFIGS } from '../support/corpus/configs.mjs';
import { requestOf } from '../support/corpus/corpus.mjs';
import { withWrapped, WRAPPINGS } from '../support/corpus/wrappings.mjs';

export function releaseIn(folder) {
  const require = createRequire(join(folder, 'package.json'));
  const load = (path) => require(join('error-negotiator', path));
  const entries = { ...load('.'), ...load('./sentences'), presets: load('./presets') };

  const records = [];
  const at = (level) => (text, fields) => records.push({ level, text, ...fields });
  const logging = { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
  const classes = {};
  for (const [name, config] of Object.entries(CONFIGS))
    classes[name] = entries.createErrorHandler({ sample4xx: true, ...config(entries), logging });

  /** `reply`, with the records that were written since the last call. */
  function outcome(reply) {
    return { ...reply, records: records.splice(0) };
  }

  function answer(input) {
    const ErrorHandler = classes[input.config];
    // Each input must be the first of its kind, or its entry would depend on the inputs before it.
    ErrorHandler[Symbol.for('error-negotiator.core')].samples.clear();
    const reply = { headers: {} };
    const res = {
      setHeader: (name, value) => (reply.headers[name.toLowerCase()] = value),
      getHeader: (name) => reply.headers[name.toLowerCase()],
      status: (status) => ((reply.status = status), res),
      json: (body) => (reply.body = JSON.parse(JSON.stringify(body))),
    };
    const negotiate = ErrorHandler.negotiate(requestOf(input), res);
    withWrapped(WRAPPINGS[input.wrapping], input.entry.error, ErrorHandler, negotiate);
    return outcome(reply);
  }

  return { classes, answer, outcome };
}
