// One build of the package, and what it makes of one input.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { AppError } from '../support/corpus/own-errors.mjs';

const everyPreset = ({ presets }) =>
  Object.values(presets)
    .filter((each) => typeof each === 'function')
    .map((make) => make());

/** One that an older build does not have throws there, and is left out. */
export const CONFIGS = {
  'no options': () => ({}),
  'every preset': (entries) => ({ presets: everyPreset(entries) }),
  debug: () => ({ debug: true }),
  'codes and sentences': ({ sentences }) => ({ codes: true, translate: sentences() }),
  strictStatus: () => ({ strictStatus: true }),
  'byClass and codes': ({ byClass }) => ({ presets: [byClass(AppError)], codes: true }),
  logFields: () => ({ logFields: () => ({ tenant: 'acme' }) }),
};

export function releaseIn(folder) {
  const require = createRequire(join(folder, 'package.json'));
  const { exports } = require('./package.json');
  const load = (path) => (exports[path] ? require(join('error-negotiator', path)) : {});
  const entries = { ...load('.'), ...load('./sentences'), presets: load('./presets') };

  let records = [];
  const at = (level) => (text, fields) => records.push({ level, text, ...fields });
  const logging = { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
  const classes = {};
  for (const [name, config] of Object.entries(CONFIGS)) {
    try {
      classes[name] = entries.createErrorHandler({ ...config(entries), logging });
    } catch (refusal) {
      if (!(refusal instanceof TypeError)) throw refusal;
    }
  }

  /** `reply`, with the level and the content of the record that was written since the last call. */
  function outcome(reply) {
    const [{ level, ...record } = {}, count] = [records.at(-1), records.length];
    records = [];
    return { ...reply, level: count > 1 ? `${level}, after ${count - 1} more` : level, record };
  }

  function answer(ErrorHandler, thrown, req) {
    const reply = { headers: {} };
    const res = {
      setHeader: (name, value) => (reply.headers[name.toLowerCase()] = value),
      getHeader: (name) => reply.headers[name.toLowerCase()],
      status: (status) => ((reply.status = status), res),
      json: (body) => (reply.body = JSON.parse(JSON.stringify(body))),
    };
    ErrorHandler.negotiate(req, res)(thrown);
    return outcome(reply);
  }

  return { classes, answer, outcome };
}
