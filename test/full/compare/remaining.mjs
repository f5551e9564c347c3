// Reads and writes the list of the harms that remain. In the file, errors that suffer alike share a group.
import { readFileSync, writeFileSync } from 'node:fs';
import { CONFIGS } from '../support/corpus/configs.mjs';

const ALL = Object.keys(CONFIGS);

/** A harm is `{ kind, harm, name, wrapping, config }`, where `name` is the error's. */
export const keyOf = ({ harm, name, wrapping, config }) => [harm, name, wrapping, config].join(' | ');

export function readHarms(file) {
  return Object.entries(JSON.parse(readFileSync(file, 'utf8'))).flatMap(([kind, groups]) =>
    groups.flatMap(({ harm, errors, wrappings, configs = ALL }) =>
      Object.entries(errors).flatMap(([library, failures]) =>
        failures.split('; ').flatMap((failure) => {
          const name = failure ? `${library}: ${failure}` : library;
          return wrappings.flatMap((wrapping) =>
            configs.map((config) => ({ kind, harm, name, wrapping, config })),
          );
        }),
      ),
    ),
  );
}

/** Merges the rows that differ only in `key`, which then holds the list of their values. */
function merge(rows, key) {
  const merged = new Map();
  for (const { [key]: value, ...rest } of rows) {
    const same = JSON.stringify(Object.entries(rest).sort());
    if (!merged.has(same)) merged.set(same, { ...rest, [key]: [] });
    merged.get(same)[key].push(value);
  }
  return [...merged.values()].map((row) => ({ ...row, [key]: row[key].sort() }));
}

function byLibrary(names) {
  const failures = {};
  for (const [library, ...failure] of names.map((name) => name.split(': ')))
    (failures[library] ??= []).push(failure.join(': '));
  return Object.fromEntries(Object.entries(failures).map(([library, list]) => [library, list.join('; ')]));
}

export function writeHarms(file, harms) {
  const kinds = {};
  for (const { kind, harm, wrapping, config, name } of ['config', 'wrapping', 'name'].reduce(
    (rows, key) => merge(rows, key),
    harms,
  )) {
    const configs = config.length < ALL.length ? config : undefined;
    (kinds[kind] ??= []).push({ harm, wrappings: wrapping, configs, errors: byLibrary(name) });
  }
  writeFileSync(file, `${JSON.stringify(kinds, null, 2)}\n`);
}
