import { CORE } from '../error/brand';
import type { Core } from '../exchange/core';
import { listingOf } from '../factory/catalog';
import type { ErrorHandler, ErrorHandlerClass } from '../types/error';
import type { Inline } from '../types/inline';
import { aBoolean, anObject, refuse, shape } from '../values/check';
import { read } from '../values/read';
import { builtInResponses } from './built-in';
import { responseFor, type OpenApiResponse } from './response';
import { sharedSchemas, type JsonObject } from './schemas';

export type { OpenApiResponse };

export interface OpenApiComponents<Key extends string = string> {
  schemas: Record<string, JsonObject>;
  responses: Record<Key, OpenApiResponse>;
}

type Makers<Key extends string> = Inline<Readonly<Record<Key, (...args: never[]) => ErrorHandler>>>;

/** Makes OpenAPI 3.1 components for a catalog's errors, in each format of the class that made it. */
export function toOpenApi<Key extends string>(
  catalog: Makers<Key>,
  options?: { builtIn?: false | undefined },
): OpenApiComponents<Key>;
/** With `builtIn`, it also makes components for the replies that the class gives by itself or through its presets. */
export function toOpenApi(
  errors: Makers<string> | ErrorHandlerClass<never>,
  options?: { builtIn?: boolean | undefined },
): OpenApiComponents;
export function toOpenApi(
  errors: object,
  options: { builtIn?: boolean | undefined } = {},
): OpenApiComponents {
  shape({ builtIn: aBoolean })(options, "toOpenApi's options");
  const ofClass = read(errors, CORE) as Core | undefined;
  if (!ofClass) anObject(errors, "toOpenApi's catalog");

  const listings = Object.entries(ofClass ? {} : errors).map(([name, maker]) => {
    if (!/^[\w.-]+$/.test(name))
      refuse("an OpenAPI component's name", 'letters, digits, ".", "-" and "_"', name);
    return [
      name,
      listingOf(maker) ?? refuse(`catalog.${name}`, 'a maker from ErrorHandler.catalog', maker),
    ] as const;
  });
  const cores = ofClass ? [ofClass] : listings.map(([, { core }]) => core);
  const responses = Object.fromEntries(listings.map(([name, listing]) => [name, responseFor(listing)]));

  if (options.builtIn) {
    const core = cores[0] ?? refuse("toOpenApi's errors", 'the class, where the catalog is empty', errors);
    for (const [name, response] of builtInResponses(core)) {
      if (name in responses) refuse("a catalog's key", 'none of the built-in responses', name);
      responses[name] = response;
    }
  }
  return { schemas: sharedSchemas(cores.length > 0 && cores.every(({ config }) => config.codes)), responses };
}
