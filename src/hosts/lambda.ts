// Reads what a Lambda's event has outside `headers` and `body`. API Gateway's two formats, function URLs, load balancers
// and VPC Lattice each keep that under other names.
import { isList, isObject, isText, read, readText } from '../values/read';

const QUERIES = ['queryStringParameters', 'multiValueQueryStringParameters', 'query_string_parameters'];

/** Whether the value is an HTTP event of Lambda's. One that lists several values for a header may have no `headers`. */
export function isLambdaEvent(given: unknown): boolean {
  return ['requestContext', 'httpMethod', 'rawPath', 'raw_path'].some(
    (key) => read(given, key) !== undefined,
  );
}

/** Gives each such part of an event in the shape of a request, so that it can be read as any request is. */
export function partsOfEvent(event: unknown): object[] {
  if (!isLambdaEvent(event)) return [];
  const queries = QUERIES.map((key) => read(event, key));
  const headers = [
    { cookie: read(event, 'cookies') },
    read(event, 'multiValueHeaders'),
    read(event, 'headers'),
  ];
  return [
    { query: queries, params: read(event, 'pathParameters') },
    { url: `?${readText(event, 'rawQueryString') ?? ''}` },
    // A load balancer does not decode the query's values, so each is also read as a part of a URL.
    ...queries.flatMap(pairsIn).map(([name, value]) => ({ url: `?${name}=${value}` })),
    ...headers.flatMap(pairsIn).map(([name, value]) => ({ headers: { [name]: value } })),
  ];
}

/** Lists each name with its text, or with each of its texts. */
function pairsIn(table: unknown): [name: string, value: string][] {
  return Object.entries(isObject(table) ? table : {}).flatMap(([name, values]) =>
    (isList(values) ? values : [values]).filter(isText).map((value): [string, string] => [name, value]),
  );
}
