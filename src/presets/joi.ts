import type { FieldError } from '../types/error';
import { isList, isObject, type Members } from '../values/read';
import { authored } from './shared/authored';
import { definePreset } from './shared/define';
import { fieldError, problem, type Problem } from './shared/vocabulary';

/** By a detail's `type`; the first match counts. */
const PROBLEMS: [RegExp, Problem][] = [
  [/^(?:any\.required|object\.(?:missing|with|and))$/, 'required'],
  [/^(?:any|object)\.unknown$/, 'unknown_field'],
  [/^string\.empty$/, 'empty_string'],
  [/^(?:\w+\.base|number\.integer|alternatives\.types)$/, 'invalid_type'],
  [/^(?:number|date)\.min$/, 'min %s'],
  [/^(?:number|date)\.max$/, 'max %s'],
  [/\.(?:greater|positive)$/, 'greater_than %s'],
  [/\.(?:less|negative)$/, 'less_than %s'],
  [/\.min$/, 'min_len %s'],
  [/\.max$/, 'max_len %s'],
  [/\.length$/, 'exact_len %s'],
  [/^(?:string\.|date\.format)/, 'invalid_format'],
];

/** Joi's messages that hold a value, schema text or a thrown error's text, however labels are set up. */
const REVEALING =
  /fails to match the|matches the inverted|failed custom validation|is invalid because|must be (?:one of )?\[|your custom type is missing/;
const STOCK =
  /^".*" (?:is required$|is not allowed|(?:length )?must |does not |contains |cannot |threw |matches |missing required|conflict with|keys failed|exceeds |hex decoded|\w+ references)/s;
/** All of Joi's own messages for these are revealing, so any other is the author's. */
const OFTEN_REWORDED = /^(?:string\.pattern|any\.custom|custom$)/;

/** Joi. */
export const joi = definePreset({
  name: 'joi',
  usual: ['validation'],
  recognise({ isJoi, details }) {
    if (isJoi !== true || !isList(details)) return undefined;
    return { failure: 'validation', errors: details.map((detail) => entryFor(detail as Members)) };
  },
});

function entryFor(detail: Members): FieldError {
  const [type, text] = [String(detail.type), String(detail.message)];
  const path = isList(detail.path) ? detail.path : [];
  const context = isObject(detail.context) ? detail.context : {};

  const isStock = REVEALING.test(text) || (STOCK.test(text) && !OFTEN_REWORDED.test(type));
  const kind = PROBLEMS.find(([types]) => types.test(type))?.[1];
  const message = (isStock ? undefined : authored(text, context.value)) ?? problem(kind, context.limit ?? 0);

  // A rule between keys is reported on their parent.
  const peers = type.startsWith('object.') && (context.missing ?? context.peers ?? context.peer);
  if (!peers) return fieldError(path, message);
  return { fields: [peers].flat().map((peer) => [...path, peer].join('.')), message };
}
