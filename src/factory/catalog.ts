import { someHeaders } from '../config/headers';
import { aStatusOf } from '../config/status';
import { withOrigin, type ProblemType } from '../error/origin';
import { needsStack } from '../error/stack';
import { defaultMessage, findStatus } from '../error/status';
import type { Core } from '../exchange/core';
import { isUriReference } from '../formats/problem';
import { copyData } from '../guard/copy';
import { parameterOf } from '../guard/parameter';
import { toBeCalled } from '../records/mistakes';
import type { CatalogEntry } from '../types/catalog';
import type { ErrorHandler, ErrorOptions } from '../types/error';
import { aText, is, recordOf, shape } from '../values/check';
import { isError, isList, read, type Members } from '../values/read';

const PLACEHOLDER = /\{(\w+)\}/;
const LISTING = Symbol.for('error-negotiator.listing');

/** What each function of a catalog knows of its own entry. So an app can merge catalogs, or pick from one. */
export interface Listing {
  core: Core;
  code: string;
  entry: CatalogEntry<string>;
  status: number;
  template: string;
  problem: ProblemType | undefined;
}

export function listingOf(maker: unknown): Listing | undefined {
  return read(maker, LISTING) as Listing | undefined;
}

export function createCatalog(core: Core, entries: Readonly<Record<string, CatalogEntry<string>>>): object {
  const { httpCodes } = core.config;
  const checks = {
    status: aStatusOf(httpCodes),
    message: aText,
    type: is('a URI', isUriReference),
    title: aText,
    description: aText,
    headers: someHeaders,
  };
  recordOf(shape(checks, ['status']))(entries, 'catalog');

  const makers = Object.entries(entries).map(([code, given]) => {
    const entry = copyData(given);
    const { type, title } = entry;
    const status = findStatus(entry.status, httpCodes) ?? 500;
    const template = entry.message ?? defaultMessage(status);
    return [
      code,
      makerOf({ core, code, entry, status, template, problem: type && title ? { type, title } : undefined }),
    ];
  });
  return Object.fromEntries(makers) as object;
}

function makerOf(listing: Listing): (...args: unknown[]) => ErrorHandler {
  const { core, code, entry, status, template, problem } = listing;
  // The parts are texts and names in turn. The template is split beforehand, so that no value is ever read as a
  // template.
  const parts = template.split(PLACEHOLDER);
  const hasParams = parts.length > 1;

  function make(...args: unknown[]): ErrorHandler {
    const params = hasParams ? { ...(args[0] as Members) } : {};
    const given = hasParams ? args[1] : args.at(-1);
    const options = (isList(given) ? { errors: given } : isError(given) ? { cause: given } : given) as
      ErrorOptions | undefined;
    const message = parts.map((part, index) => (index % 2 ? parameterOf(params, part) : part)).join('');

    const error = new core.ErrorHandler(entry.status, message, {
      ...options,
      code: options?.code ?? code,
      headers: entry.headers ? { ...entry.headers, ...options?.headers } : options?.headers,
    });
    if (needsStack(status, core.config)) Error.captureStackTrace(error, make);
    return withOrigin({ wording: [template, params], problem }, error);
  }
  return toBeCalled(
    Object.defineProperty(make, LISTING, { value: listing }),
    `Call the catalog's ${code}() to get its error`,
  );
}
