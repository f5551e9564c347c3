// Tells two outcomes apart, and keeps each distinct difference once.
import { SECRET } from '../support/databases.mjs';
import { KEY } from '../support/sdks.mjs';

const PRIVATE = new RegExp(`${SECRET}|${KEY}`);
const FRAME = /\n +at .*/g;
const cut = (text) => JSON.stringify(text.length > 70 ? `${text.slice(0, 70)}…` : text);

/** By dotted path. Of a stack, only the frames in the corpus count, as ours differ between builds. */
function leavesOf(value, path = '', leaves = {}) {
  if (value && typeof value === 'object') {
    for (const key of Object.keys(value)) leavesOf(value[key], path ? `${path}.${key}` : key, leaves);
  } else if (path.endsWith('stack') && value) {
    const frames = (value.match(FRAME) ?? []).filter((frame) => /corpus|redacted/.test(frame));
    if (frames.length > 0) leaves[path] = frames[0].includes('[redacted]') ? '[redacted]' : 'frames';
  } else if (value !== undefined) {
    leaves[path] = String(value).replace(/(?<=127\.0\.0\.1:)\d+/g, 'port');
  }
  return leaves;
}

/** What changed in a record or in `body.debug`. Texts differ from error to error, so they are compared by kind. */
function diagnosisChanges(label, before, after) {
  const [was, is] = [before, after].map((each) => JSON.stringify(each) ?? '');
  if (was === is) return [];
  if (PRIVATE.test(was) !== PRIVATE.test(is))
    return [[`${label}: a private value ${PRIVATE.test(is) ? 'APPEARS' : 'goes'}`]];

  const [old, now] = [leavesOf(before), leavesOf(after)];
  const changed = Object.keys({ ...old, ...now }).filter((path) => old[path] !== now[path]);
  const kindOf = (path) => {
    if (old[path] === undefined || now[path] === undefined)
      return old[path] === undefined ? 'gains' : 'loses';
    const [hid, hides] = [old[path], now[path]].map((text) => text.includes('[redacted]'));
    return hid === hides ? 'rewords' : hides ? 'redacts' : 'no longer redacts';
  };
  const partOf = (path) => {
    if (/^(?:err\.errors|err\.cause|causes)\./.test(path)) return 'a part of a cause';
    const isNamed = /^(?:err\.)?(?:name|message|stack|code)$/.test(path) || !path.startsWith('err.');
    return isNamed ? path : 'another member of err';
  };
  return changed.map((path) => [
    `${label} ${kindOf(path)} ${partOf(path)}`,
    `${path}: ${fromFirstChange(old[path], now[path])}`,
  ]);
}

function fromFirstChange(was = '', is = '') {
  let same = 0;
  while (same < was.length && was[same] === is[same]) same++;
  return [was, is].map((text) => cut(text.slice(Math.max(0, same - 20)))).join(' -> ');
}

function withLastRecord({ records, ...reply }) {
  const { level, ...record } = records.at(-1) ?? {};
  return {
    ...reply,
    level: records.length > 1 ? `${level}, after ${records.length - 1} more` : level,
    record,
  };
}

/** Pairs of a change and an example. A change of status or level explains what follows from it, so that is left out. */
export function changesBetween(...outcomes) {
  const [before, after] = outcomes.map(withLastRecord);
  const plain = (key) => (before[key] === after[key] ? [] : [[`${key} ${before[key]} -> ${after[key]}`]]);
  // Nothing explains this one.
  const [hadPrivate, hasPrivate] = [before, after].map(({ record }) => PRIVATE.test(JSON.stringify(record)));
  if (hasPrivate && !hadPrivate) return [['the record: a private value APPEARS'], ...plain('status')];
  if (before.status !== after.status) return plain('status');

  const [[was, wasDebug], [is, isDebug]] = [before, after].map(({ headers, body }) => [
    leavesOf({ headers, body: typeof body === 'object' ? { ...body, debug: undefined } : body }),
    body?.debug,
  ]);
  const kindOf = (text) => (text === undefined ? 'none' : /^[a-z_]+$/.test(text) ? text : 'a text');
  const inReply = Object.keys({ ...was, ...is })
    .filter((path) => was[path] !== is[path])
    .map((path) => [
      `${path}: ${kindOf(was[path])} -> ${kindOf(is[path])}`,
      fromFirstChange(was[path], is[path]),
    ]);
  if (inReply.length > 0) return inReply;

  return [
    ...plain('cost'),
    ...diagnosisChanges('body.debug', wasDebug, isDebug),
    ...(before.level === after.level
      ? diagnosisChanges('the record', before.record, after.record)
      : plain('level')),
  ];
}
