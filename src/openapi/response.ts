import { statusPhrase } from '../error/status';
import type { Core } from '../exchange/core';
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

type Content = OpenApiResponse['content'][string];

export function responseFor(listing: Listing): OpenApiResponse {
  const { core, entry, status } = listing;
  const description = entry.description ?? entry.title ?? entry.message ?? statusPhrase(status);
  return responseWith(core, description, Object.keys(entry.headers ?? {}), (format) =>
    contentIn(format, listing),
  );
}

/**
 * Makes a response with content for each format. `contentOf` is asked only about `json` and `problem`, because we do
 * not know what an app's own format renders.
 */
export function responseWith(
  { config }: Core,
  description: string,
  headers: string[],
  contentOf: (format: Format) => Content,
): OpenApiResponse {
  const names = [...headers, ...(config.requestId ? ['X-Request-Id'] : [])];
  const contents = config.formats.map((given) => {
    const format = toFormat(given);
    const isOurs = format === json || format === problem;
    return [
      essenceOf(format.type),
      isOurs ? contentOf(format) : { schema: isJsonType(format.type) ? {} : { type: 'string' } },
    ] as const;
  });
  return {
    description,
    ...(names.length > 0 && {
      headers: Object.fromEntries(names.map((name) => [name, { schema: { type: 'string' } }])),
    }),
    content: Object.fromEntries(contents),
  };
}

function contentIn(format: Format, listing: Listing): Content {
  const { core, code, status } = listing;
  const template = core.coding?.english.say([listing.template]) ?? listing.template;
  if (format === json) {
    return {
      schema: narrowed(ref('ErrorBody'), { code: { const: code } }),
      example: { errors: [], message: template, code },
    };
  }
  const { type, title } = problemTypeOf(status, listing.problem);
  return {
    schema: narrowed(ref('ProblemDetails'), {
      type: { const: type },
      status: { const: status },
      code: { const: code },
    }),
    example: { type, title, status, detail: template, errors: [], code },
  };
}

export function narrowed(base: JsonObject, properties: JsonObject): JsonObject {
  return { allOf: [base, { type: 'object', required: Object.keys(properties), properties }] };
}
