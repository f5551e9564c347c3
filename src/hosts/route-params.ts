// Finds the parameters that a framework's routes take from a request's path. `req.params` is not enough. It is empty until
// the route is reached, and Express empties it again when an error leaves the route.
import { unescape } from 'node:querystring';
import { attempt, read, readText } from '../values/read';
import { expressParams } from './express-routes';
import { matchedRoutesOf } from './route';

/** Matches a segment that is one parameter, such as `:token`, `:token?` or `:token{[a-f]+}`, and captures its name. */
const PARAMETER = /^:(\w+)(?:$|[?({])/;

/** `path` is the one that the client sent. This never changes the request. */
export function routeParamsOf(req: unknown, path: string): unknown[] {
  const segments = path.split('/');
  const patterns = matchedRoutesOf(req)?.flatMap((route) => readText(route, 'path') ?? []) ?? [];
  return [
    ...(attempt(() => expressParams(req, path)) ?? []),
    read(read(req, 'ctx'), 'params'),
    ...patterns.map((pattern) => paramsIn(pattern.split('/'), segments)),
    paramsOfReached(req, path),
  ];
}

/** Express hides the routes of a mounted app. But it leaves the one that was reached, whose pattern fits the path's end. */
function paramsOfReached(req: unknown, path: string): object {
  const segmentsOf = (text: string) => text.split('/').filter(Boolean);
  const pattern = segmentsOf(readText(read(req, 'route'), 'path') ?? '');
  const end = segmentsOf(path).slice(-pattern.length);
  // A wildcard or an optional part would shift the segments, and an id could then pass for the token.
  const fits = pattern.every((part, index) => /^:\w+$/.test(part) || part === end[index]);
  return fits ? paramsIn(pattern, end) : {};
}

function paramsIn(pattern: readonly string[], segments: readonly string[]): object {
  const pairs = pattern.flatMap((part, index) => {
    const name = PARAMETER.exec(part)?.[1];
    return name ? [[name, unescape(segments[index] ?? '')] as const] : [];
  });
  return Object.fromEntries(pairs);
}
