import { ruleOf } from '../../error/origin';
import { reworded, showsPattern } from '../../fields/authored';
import { nameOf, problem } from '../../fields/entry';
import type { FieldError } from '../../types/error';
import type { Problem } from '../../types/keys';
import { anyOf } from '../../values/pattern';
import { isList, isObject, isText, read, type Members } from '../../values/read';
import { sampleOf, validator } from './validator';

/** What each issue means, by its `type`. The first match counts. */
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

/**
 * Matches the messages of Joi that hold a value, a part of the schema or a thrown error's text, however labels are set
 * up.
 */
const REVEALING_MESSAGE =
  /fails to match the|matches the inverted|failed custom validation|is invalid because|must be (?:one of )?(?:\[|&#x5b;)|your custom type is missing/;
/**
 * Matches what follows the label in Joi's own messages. It takes whole sentences where an author's may start the same
 * way, as in `{#label} must be longer`.
 */
const AFTER_LABEL = anyOf([
  /is (?:required|not allowed(?: to be empty)?)$|length must be [a-z ]*\d+ characters long$/,
  /must be (?:an? (?:string|(?:safe |positive |negative )?number|boolean|array|integer|credit card)|of type \w+)$/,
  /must be a valid (?:email|date|GUID|hostname|port|(?:relative )?uri|\w+ string|ISO 8601 duration)$/,
  /must be (?:a valid (?:ip address|uri) (?:with|of) |an instance of "|a buffer or|a Joi |a RegExp|unicode |sorted in )/,
  /must be (?:(?:greater|less) than(?: or equal to)?|a multiple of) (?:[-\d.]+|"\S+"|ref:\S+)$|must be in .{1,100} format$/,
  /must (?:be|contain|have) (?:at least |at most |less than or equal to |no more than )?\d+ (?:items|keys?|bytes|decimal places)$/,
  /must only contain (?:alpha-numeric(?: and underscore)?|hexadecimal|(?:lower|upper)case) characters$/,
  /must (?:contain (?:a valid domain name$|at least one of [[&])|not (?:have leading or|be a sparse|exist simultaneously))/,
  /does not (?:match a(?:ny|ll) of the \w+ types$|contain (?:\[|\d+ required|at least one required match))/,
  /contains (?:an? (?:invalid|excluded|duplicate) value$|a conflict between|\[|&#x5b;)|cannot (?:be infinity|be sorted|rename)/,
  /threw an error|matches more than one|missing required peer|conflict with forbidden|keys failed|hex decoded|\w+ references /,
]);
const STOCK_MESSAGE = new RegExp(`^".*" (?:${AFTER_LABEL.source})`, 's');
/**
 * Matches the types of issue for which all of Joi's own messages are revealing. So any other message is the author's.
 */
const OFTEN_REWORDED = /^(?:string\.pattern|any\.custom|custom$)/;

export const joi = validator({
  preset: 'joi',
  claims: (error) => joiErrorsIn(error).length > 0,
  issues: (error) => ([] as unknown[]).concat(...joiErrorsIn(error).map(({ details }) => details)),
  isIssue: ({ type, path, context }) => isText(type) && isList(path) && isObject(context),
  entries: entryFor,
  thrown: thrownIn,
});

/** Lists the errors of Joi in this one. celebrate holds one for each part of the request. */
function joiErrorsIn(error: Members): Members[] {
  const errors = (error.details instanceof Map ? [...error.details.values()] : [error]) as Members[];
  return errors.every(({ isJoi, details }) => isJoi === true && isList(details)) ? errors : [];
}

function thrownIn({ context }: Members): unknown {
  const branches = read(context, 'details');
  return isList(branches) ? sampleOf(branches as Members[]).flatMap(thrownIn) : read(context, 'error');
}

function entryFor(detail: Members): FieldError {
  const [type, text] = [String(detail.type), String(detail.message)];
  const path = isList(detail.path) ? detail.path : [];
  const context = isObject(detail.context) ? detail.context : {};

  const isStock =
    REVEALING_MESSAGE.test(text) ||
    showsPattern(text, context.regex) ||
    (STOCK_MESSAGE.test(text) && !OFTEN_REWORDED.test(type));
  const kind = PROBLEMS.find(([types]) => types.test(type))?.[1];
  // The label is quoted, and is no value even if the client typed the same.
  const label = `"${String(context.label)}"`;
  const about = kind === 'invalid_format' ? type : (context.valids ?? context.limit ?? 0);
  const rule = problem(
    kind,
    about,
    type.startsWith('binary.') ? 'bytes' : /^(?:array|object)\./.test(type) && 'items',
  );
  const entry = reworded(path, rule, !isStock && text.replace(label, '\0'), [context.value]);
  if (ruleOf(entry)) entry.message = text;

  // Joi reports a rule between keys on their parent, so the fields are taken from the keys.
  const peers = type.startsWith('object.') && (context.missing ?? context.peers ?? context.peer);
  if (peers) entry.fields = [peers].flat().map((peer) => nameOf([...path, peer]));
  return entry;
}
