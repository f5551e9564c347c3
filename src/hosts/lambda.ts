// Turns a Lambda's event into a request. API Gateway's two formats, function URLs, load balancers, VPC Lattice and
// authorizers each keep its parts under other names.
import { stringify } from 'node:querystring';
import type { RequestLike } from '../types/config';
import { isList, isObject, isText, read, type Members } from '../values/read';

/** Whether the value is an event of Lambda's. One that lists several values for a header may have no `headers`. */
export function isLambdaEvent(given: unknown): boolean {
  return ['requestContext', 'httpMethod', 'rawPath', 'raw_path', 'methodArn'].some(
    (key) => read(given, key) !== undefined,
  );
}

/** The request has the event's own members too, for the app's callbacks. */
export function fromEvent(event: Members): RequestLike {
  const req: Members = Object.assign({}, event);
  req.method = event.method ?? event.httpMethod ?? read(read(event.requestContext, 'http'), 'method');
  req.url = event.url ?? urlOf(event);
  req.headers = headersOf(event);
  if (event.pathParameters) req.params = event.pathParameters;
  return req as unknown as RequestLike;
}

function urlOf(event: Members): string | undefined {
  const path = event.rawPath ?? event.raw_path ?? event.path;
  if (!isText(path)) return undefined;
  const query = path.includes('?') ? '' : queryOf(event);
  return query ? `${path}?${query}` : path;
}

function queryOf(event: Members): string {
  if (isText(event.rawQueryString)) return event.rawQueryString;
  const table =
    event.multiValueQueryStringParameters ?? event.queryStringParameters ?? event.query_string_parameters;
  // Only API Gateway decodes the values, and only its events name a resource.
  const options = event.resource === undefined ? { encodeURIComponent: String } : undefined;
  return isObject(table) ? stringify(table as Record<string, string>, '&', '=', options) : '';
}

/** Gives the headers as Node does, with the names in lower case and the values of one name joined. */
function headersOf({ headers, multiValueHeaders, cookies, authorizationToken }: Members): Members {
  const all: Members = {};
  if (isList(cookies)) all.cookie = cookies.join('; ');
  if (isText(authorizationToken)) all.authorization = authorizationToken;
  for (const table of [headers, multiValueHeaders].filter(isObject)) {
    for (const key in table) {
      const name = key.toLowerCase();
      const value = table[key];
      all[name] = isList(value) ? value.join(name === 'cookie' ? '; ' : ', ') : value;
    }
  }
  return all;
}
