import { CORE } from '../error/brand';
import type { Core } from '../exchange/core';
import type { Exchange } from '../exchange/exchange';
import { requestIdOf } from '../exchange/request-id';
import type { RequestLike } from '../types/config';
import type { Body, ErrorHandler } from '../types/error';
import { read } from '../values/read';
import { run, wait, type Steps } from '../values/steps';
import { debugDetail, defaultBody } from './default-body';
import { translateBody } from './translate';

type Negotiation = Pick<Exchange, 'core' | 'thrown' | 'req'>;

// A subclass that overrides `generateBody` calls `super.generateBody(req)`, and passes on nothing else. So the exchange
// is found through the request or the error, in a table that all copies of this package share.
const TABLE = Symbol.for('error-negotiator.negotiations');
const negotiations = ((globalThis as { [TABLE]?: WeakMap<object, Negotiation> })[TABLE] ??= new WeakMap());

/** Asks the error for its body, on behalf of the negotiating class. */
export function generateBody(exchange: Exchange, error: ErrorHandler): Body | Promise<Body> {
  const { core, req } = exchange;
  const needsTable = core.config.debug || read(error.constructor, CORE) !== core;
  return needsTable ? run(generateThroughTable(exchange, error)) : error.generateBody(req);
}

function* generateThroughTable(exchange: Exchange, error: ErrorHandler): Steps<Body> {
  const { req } = exchange;
  negotiations.set(req, exchange).set(error, exchange);
  try {
    let body;
    try {
      body = error.generateBody(req);
    } finally {
      // Other requests may share the error, so its entry must not outlive this tick.
      negotiations.delete(error);
    }
    return yield* wait(body);
  } finally {
    negotiations.delete(req);
  }
}

/** Builds the body. This is what `generateBody` does unless a subclass overrides it. */
export function buildBody(ownCore: Core, error: ErrorHandler, req?: object): Body | Promise<Body> {
  const negotiation = negotiations.get(error) ?? (req && negotiations.get(req));
  const core = negotiation?.core ?? ownCore;
  const { coding } = core;
  const { debug, translate, customizeBody } = core.config;

  let body = defaultBody(error);
  if (coding) body = coding.addCodes(error, body);
  const requestId = requestIdOf({ core, req });
  if (requestId) body.requestId = requestId;
  if (debug) body.debug = debugDetail(negotiation ? negotiation.thrown : error, negotiation ?? { req });
  return translate || customizeBody || coding ? run(customise(core, error, body, req as RequestLike)) : body;
}

function* customise(core: Core, error: ErrorHandler, body: Body, req: RequestLike): Steps<Body> {
  const { translate, customizeBody } = core.config;
  if (translate || core.coding) yield* translateBody(core, error, body, req);
  core.coding?.spellOutFields(body);
  if (customizeBody) yield* wait(customizeBody(error, body, req));
  return body;
}
