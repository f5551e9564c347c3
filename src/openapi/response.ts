import { statusPhrase } from '../error/status';
import type { Listing } from '../factory/catalog';
import { toFormat } from '../formats/built-in';
import { json } from '../formats/json';
import { essenceOf, isJsonType } from '../formats/media-type';
import { problem, problemTypeOf } from '../formats/problem';
import type { Format } from '../types/format';
import { ref, type JsonObject } from './schemas';

export interface OpenApiResponse {
  description: string;
  headers?: Record<string, JsonObject>;
  content: Record<string, { schema: JsonObject; example?: unknown }>;
}

export function responseFor(listing: Listing): OpenApiResponse {
  const { core, entry, status } = listing;
  const names = [...Object.keys(entry.headers ?? {}), ...(core.config.requestId ? ['X-Request-Id'] : [])];
  const formats = core.config.formats.map((format) => toFormat(format));
  return {
    description: entry.description ?? entry.title ?? entry.message ?? statusPhrase(status),
    ...(names.length > 0 && {
      headers: Object.fromEntries(names.map((name) => [name, { schema: { type: 'string' } }])),
    }),
    content: Object.fromEntries(
      formats.map((format) => [essenceOf(format.type), contentIn(format, listing)]),
    ),
  };
}

function contentIn(format: Format, listing: Listing): OpenApiResponse['content'][string] {
  const { core, code, status } = listing;
  const template = core.coding?.english.say([listing.template]) ?? listing.template;
  if (format === json) {
    return { schema: narrowed(ref('ErrorBody'), { code }), example: { errors: [], message: template, code } };
  }
  if (format === problem) {
    const { type, title } = problemTypeOf(status, listing.problem);
    return {
      schema: narrowed(ref('ProblemDetails'), { type, status, code }),
      example: { type, title, status, detail: template, errors: [], code },
    };
  }
  // What an app's own format renders is not known here.
  return { schema: isJsonType(format.type) ? {} : { type: 'string' } };
}

function narrowed(base: JsonObject, constants: JsonObject): JsonObject {
  const properties = Object.entries(constants).map(([key, value]) => [key, { const: value }]);
  return {
    allOf: [
      base,
      {
        type: 'object',
        required: Object.keys(constants),
        properties: Object.fromEntries(properties) as JsonObject,
      },
    ],
  };
}
