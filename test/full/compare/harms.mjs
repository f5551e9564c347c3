// Names the harms that a build does to one input, by holding its outcome against the input's labels.
import { STATUS_CODES } from 'node:http';
import { CONFIGS } from '../support/corpus/configs.mjs';
import { REQUEST_SECRETS } from '../support/corpus/requests.mjs';
import { WRAPPINGS } from '../support/corpus/wrappings.mjs';
import { REFUSAL } from '../support/sdks.mjs';

/** Each starts with its rank. 1 is the worst. */
export const HARMS = {
  valueLogged: '1 a secret or a submitted value is logged',
  textSent: "1 a library's text is sent",
  statusRelayed: "2 another server's status is sent",
  reasonMissing: '2 the server failed, and no warning gives the reason',
  notAnswered: '3 a preset does not answer its error',
  statusLost: "3 the app's status is lost",
  wordsReplaced: "4 the app's words are replaced",
  textRemoved: '4 a harmless text is taken out of the log',
};

const PHRASES = new Set(Object.values(STATUS_CODES));
const has = (json, text) => json.includes(JSON.stringify(text).slice(1, -1));
const isLoud = ({ level }) => level === 'warn' || level === 'error';

/** The parts of an error that only a database, the system or another server can have written. */
function privateTextsOf({ from, error: { message }, planted }) {
  if (from === 'app' || from === 'other') return [];
  return [...planted, REFUSAL, 'their-id', ...(message && !PHRASES.has(message) ? [message] : [])];
}

/** A message may have a port or a path that differs from run to run, so the list of harms has this in its place. */
const ITS_MESSAGE = 'its message';

/** The statuses that the app has given. An error that had one and is given a second may keep either. */
function ownStatusesOf({ status, error }, wrap, { isStrict }) {
  const given = isStrict && !wrap.isMarked ? undefined : wrap.status;
  const kept = wrap.keeps === 'itself' ? status : undefined;
  return (given ? [given, kept, error.errorCode] : [!isStrict && !wrap.status && kept]).filter(Boolean);
}

/** Gives `{ harm, text }` for each. A harm that is about a text counts once for each, so that one leak hides no other. */
export function harmsOf({ entry, wrapping, config }, { status, headers, body, records }) {
  const [wrap, options] = [WRAPPINGS[wrapping], CONFIGS[config]];
  // `body.debug` is for the developer, and has the rules of the log.
  const { debug, ...shown } = body;
  const reply = JSON.stringify([shown, headers]);
  const log = JSON.stringify([records, debug]);
  // An app that logs the request's body has asked for the submitted values, but not for the secrets.
  const ours = options.tenant
    ? JSON.stringify(records.map((record) => ({ ...record, request: undefined })))
    : log;
  const planted = entry.planted ?? [];

  const own = ownStatusesOf(entry, wrap, options);
  const keepsStatus = own.length === 0 || own.includes(status);
  const words = wrap.words ?? (wrap.repeats && own.length > 0 && status < 500 && entry.words);
  // A cookie that repeats the error's code gives no reason, even if the app logs it.
  const printed = records
    .filter(({ level }) => level !== 'debug')
    .map((record) => ({ ...record, request: undefined }));
  const loud = printed.filter(isLoud);
  const mustWarn = status >= 500 || (entry.reason && !wrap.isMapped);
  const isForPreset = options.hasPresets && entry.answer && wrap.keeps === 'itself' && !wrap.status;
  const isLogged = wrap.repeats && !wrap.isListed;
  const kept = [isLogged && entry.keeps, wrap.kept, keepsStatus && own.length > 0 && wrap.words]
    .flat()
    .filter(Boolean);

  const suffers = {
    valueLogged: [
      ...planted.filter((value) => has(entry.carried ? log : ours, value)),
      // The default log prints no entry at `debug`, so a value in a louder entry is a harm of its own.
      ...planted
        .filter((value) => has(JSON.stringify(printed), value))
        .map((value) => `${value}, above debug`),
      ...REQUEST_SECRETS.filter((value) => has(log, value)),
    ],
    textSent: privateTextsOf(entry)
      .filter((text) => has(reply, text) && !wrap.words?.includes(text))
      .map((text) => (text === entry.error.message ? ITS_MESSAGE : text)),
    statusRelayed: status === entry.sent,
    reasonMissing: mustWarn && (loud.length === 0 || entry.reason?.test(JSON.stringify(loud)) === false),
    notAnswered: isForPreset && status !== entry.answer,
    statusLost: !keepsStatus,
    wordsReplaced: words && keepsStatus && own.length > 0 && !has(reply, words),
    textRemoved: [
      ...kept.filter((text) => !has(log, text)),
      ...(options.tenant === records.at(-1)?.tenant ? [] : ['the tenant']),
    ],
  };
  return Object.entries(suffers).flatMap(([key, found]) =>
    (Array.isArray(found) ? found : found ? [''] : []).map((text) => ({ harm: HARMS[key], text })),
  );
}
