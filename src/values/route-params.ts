// Lists the parameters of the route that a request has reached, from what its framework tells in public.
import { attempt, isList, isObject, isText, read } from './read';
import { once } from './remember';
import { decoded, sentPathOf } from './submitted';

export interface RouteParam {
  readonly name: string;
  readonly value: string;
  /** This is `false` if the route's pattern fits the path in several ways, and not all give the parameter this value. */
  readonly isCertain: boolean;
}

/** A router is mounted at most this many segments deep. */
const MAX_MOUNT_DEPTH = 10;
/** Matches the next part of a pattern of Express 4 or 5: a parameter with its separator, a wildcard, or one character. */
const PART = /([/.]?):(\w+)(?:\((?:[^()\\]|\\.)*\))?(\?)?|\*(\w*)|\\?./g;

export function routeParamsOf(req: unknown): RouteParam[] {
  const params: RouteParam[] = [];
  const told = read(req, 'params') ?? read(read(req, 'ctx'), 'params');
  for (const name of isObject(told) ? Object.keys(told) : []) {
    const given = read(told, name);
    const value = isList(given)
      ? given.filter(isText).join('/')
      : typeof given === 'number'
        ? `${given}`
        : given;
    if (isText(value)) params.push({ name, value, isCertain: true });
  }

  // Express empties `req.params` when an error leaves the route, but it keeps `req.route`.
  const readings = readingsOf(read(read(req, 'route'), 'path'), req);
  for (const reading of readings)
    for (const name in reading) {
      const sent = reading[name];
      if (!sent || read(told, name) !== undefined) continue;
      params.push({ name, value: decoded(sent), isCertain: readings.every((each) => each[name] === sent) });
    }
  return params;
}

type Reading = Record<string, string | undefined>;

/** A route's pattern lacks the path of its router, so it is tried on each end of the path. */
function readingsOf(pattern: unknown, req: unknown): Reading[] {
  if (isList(pattern)) return pattern.flatMap((each) => readingsOf(each, req));
  const matcher = matcherOf(pattern);
  if (!matcher) return [];
  const path = sentPathOf(req);
  const readings: Reading[] = [];
  for (
    let at = 0, depth = 0;
    at !== -1 && depth <= MAX_MOUNT_DEPTH;
    at = path.indexOf('/', at + 1), depth++
  ) {
    const groups = matcher.exec(path.slice(at))?.groups;
    if (groups) readings.push(groups);
  }
  return readings;
}

/** Only the app's routes have a pattern, so this cannot grow without end. */
const matchers = new Map<string, RegExp | undefined>();

function matcherOf(pattern: unknown): RegExp | undefined {
  if (pattern instanceof RegExp) return new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));
  return isText(pattern) ? once(matchers, pattern, () => attempt(() => compile(pattern))) : undefined;
}

/** Gives an expression with a group for each parameter. It gives nothing for two wildcards, which would take quadratic time. */
function compile(pattern: string): RegExp | undefined {
  if (pattern.indexOf('*') !== pattern.lastIndexOf('*')) return undefined;
  const escaped = (character: string) => character.replace(/\W/, '\\$&');
  const sourceOf = (part: string, lead: string, name?: string, optional = '', wildcard?: string, at = 0) => {
    if (wildcard !== undefined) return wildcard ? `(?<${wildcard}>.*)` : '.*';
    if (!name) return part === '{' ? '(?:' : part === '}' ? ')?' : escaped(part.at(-1)!);
    // As in Express, a segment's later parameter cannot hold the character before it. That keeps the search linear.
    const before = pattern.slice(0, at + lead.length);
    const excluded = /:[^/]*$/.test(before) ? escaped(before.at(-1)!) : '';
    return `(?:${escaped(lead)}(?<${name}>[^/${excluded}]+))${optional}`;
  };
  return new RegExp(`^${pattern.replace(/\/$/, '').replace(PART, sourceOf)}/?$`, 'i');
}
