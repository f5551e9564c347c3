// Reads and writes the list of the harms that remain. It has a section for each kind, harm and text:
//
//   # the kind | the harm | the text that leaks or is lost, if the harm is about one
//   * a wrapping in which most of the section's errors suffer it
//   an error
//     + a further wrapping in which this error suffers it
//     - a wrapping from above in which it does not
//
// A wrapping holds under all options, unless it ends in `| only: …` or `| not: …`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CONFIGS } from '../support/corpus/configs.mjs';
import { newest } from '../support/newest.mjs';

const ALL = Object.keys(CONFIGS);

export const LIST = join(import.meta.dirname, 'remaining-harms.txt');
/** This list has only what the newest libraries add to the other. */
export const NEWEST_LIST = join(import.meta.dirname, '../versions/newest/remaining-harms.txt');

/** A harm is `{ kind, harm, text, name, wrapping, config }`, where `name` is the error's. */
export const keyOf = ({ harm, text, name, wrapping, config }) =>
  [harm, text, name, wrapping, config].join(' | ');

let listed;

/**
 * Whether a limit excuses this harm. Other tests ask here, and have no exemptions of their own. Without a `config`, it
 * is enough that the harm remains under some options.
 */
export function isExcused({ harm, name, wrapping, config }) {
  listed ??= new Set(
    (newest ? [LIST, NEWEST_LIST] : [LIST]).flatMap(readHarms).map((each) => keyOf({ ...each, text: '' })),
  );
  return (config ? [config] : ALL).some((each) => listed.has(keyOf({ harm, name, wrapping, config: each })));
}

export function readHarms(file) {
  const sections = readFileSync(file, 'utf8').split(/^# /m).slice(1);
  return sections.flatMap((section) => {
    const [heading, ...blocks] = section.trimEnd().split(/\n(?! {2})/);
    const [kind, harm, text = ''] = heading.split(' | ');
    const usual = blocks.filter((line) => line.startsWith('* ')).map((line) => line.slice(2));
    return blocks.slice(usual.length).flatMap((block) => {
      const [name, ...changes] = block.split('\n  ');
      const added = changes.filter((line) => line.startsWith('+ ')).map((line) => line.slice(2));
      const cases = [...usual.filter((each) => !changes.includes(`- ${each}`)), ...added];
      return cases.flatMap(parseCase).map((each) => ({ kind, harm, text, name, ...each }));
    });
  });
}

function parseCase(text) {
  const [wrapping, sense = 'not', listed = ''] = text.split(/ \| (only|not): /);
  const configs = ALL.filter((config) => listed.split('; ').includes(config) === (sense === 'only'));
  return configs.map((config) => ({ wrapping, config }));
}

function printCase([wrapping, harms]) {
  const only = ALL.filter((config) => harms.some((each) => each.config === config));
  const not = ALL.filter((config) => !only.includes(config));
  if (not.length === 0) return wrapping;
  return `${wrapping} | ${only.length < not.length ? `only: ${only.join('; ')}` : `not: ${not.join('; ')}`}`;
}

/** Gives pairs of a key and the items that have it, sorted by key. */
function grouped(items, keyOfItem) {
  const groups = new Map();
  for (const item of items) groups.get(keyOfItem(item))?.push(item) ?? groups.set(keyOfItem(item), [item]);
  return [...groups].sort(([first], [second]) => (first < second ? -1 : 1));
}

function printSection([heading, harms]) {
  const errors = grouped(harms, ({ name }) => name).map(([name, own]) => ({
    name,
    cases: grouped(own, ({ wrapping }) => wrapping).map(printCase),
  }));
  const usual = grouped(
    errors.flatMap(({ cases }) => cases),
    String,
  )
    .filter(([, all]) => all.length > errors.length / 2)
    .map(([each]) => each);
  const lines = errors.flatMap(({ name, cases }) => [
    name,
    ...cases.filter((each) => !usual.includes(each)).map((each) => `  + ${each}`),
    ...usual.filter((each) => !cases.includes(each)).map((each) => `  - ${each}`),
  ]);
  return [`# ${heading}`, ...usual.map((each) => `* ${each}`), ...lines, ''].join('\n');
}

export function writeHarms(file, harms) {
  writeFileSync(
    file,
    grouped(harms, ({ kind, harm, text }) => [kind, harm, text].filter(Boolean).join(' | '))
      .map(printSection)
      .join('\n'),
  );
}
