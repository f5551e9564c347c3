import { listingOf } from '../factory/catalog';
import type { ErrorHandler } from '../types/error';
import { anObject, refuse } from '../values/check';
import { responseFor, type OpenApiResponse } from './response';
import { sharedSchemas, type JsonObject } from './schemas';

export type { OpenApiResponse };

export interface OpenApiComponents<Key extends string = string> {
  schemas: Record<string, JsonObject>;
  responses: Record<Key, OpenApiResponse>;
}

/** OpenAPI 3.1 components for a catalog's errors, in each format of the class that made it. */
export function toOpenApi<Key extends string>(
  catalog: Readonly<Record<Key, (...args: never[]) => ErrorHandler>>,
): OpenApiComponents<Key> {
  anObject(catalog, "toOpenApi's catalog");
  const makers = Object.values(catalog);
  const responses = Object.entries(catalog).map(([name, maker]) => {
    const listing = listingOf(maker) ?? refuse(`catalog.${name}`, 'a maker from ErrorHandler.catalog', maker);
    if (!/^[\w.-]+$/.test(name))
      refuse("an OpenAPI component's name", 'letters, digits, ".", "-" and "_"', name);
    return [name, responseFor(listing)];
  });
  return {
    schemas: sharedSchemas(makers.length > 0 && makers.every((maker) => listingOf(maker)?.core.config.codes)),
    responses: Object.fromEntries(responses) as Record<Key, OpenApiResponse>,
  };
}
