// Each subject is `{ notFound, handle }`: how it makes a 404, and its Express error middleware.
const { createRequire } = require('node:module');

const { MESSAGE, WORK } = require('./work');

const httpErrors = () => WORK.httpErrors.creator();

/** For peers that take no logger. */
function logged(handle, logger) {
  if (!logger) return handle;
  return (err, req, res, next) => {
    logger.error({ err, method: req.method, path: req.url, status: 500 }, err.message);
    handle(err, req, res, next);
  };
}

const withStatus = (err, res) => res.status(err.status).json({ errors: [], message: err.message });
const entryOf = (issue) => ({ fields: [issue.path.join('.')], message: ['min_len %s', issue.minimum] });

const BY_HAND = {
  own: withStatus,
  httpErrors: withStatus,
  bug: (err, res) => res.status(500).json({ errors: [], message: 'unexpected_error' }),
  zod: (err, res) => res.status(422).json({ errors: err.issues.map(entryOf), message: 'bad_fields' }),
};

module.exports = {
  'error-negotiator'({ logger, allPresets, formats, sample4xx }) {
    const presets = allPresets
      ? Object.values(require('error-negotiator/presets')).map((make) => make())
      : [];
    const ErrorHandler = require('error-negotiator')({
      logging: logger ?? false,
      presets,
      formats,
      sample4xx,
    });
    return {
      notFound: () => new ErrorHandler('notFound', MESSAGE),
      handle: ErrorHandler.middleware(),
      handleEvent(error, event) {
        const { status, headers, body } = ErrorHandler.toReply(error, event);
        return { statusCode: status, headers, body: JSON.stringify(body) };
      },
      ErrorHandler,
    };
  },

  '@grupojaque/error-handler-js'({ logger }) {
    const quiet = () => {};
    const error = logger
      ? (...args) => logger.error({ err: args.find((arg) => arg instanceof Error) })
      : quiet;
    const logging = { silly: quiet, debug: quiet, info: quiet, warn: quiet, error };
    const ErrorHandler = require('@grupojaque/error-handler-js')({ logging });
    return {
      notFound: () => new ErrorHandler('notFound', MESSAGE),
      handle: (err, req, res, _next) => ErrorHandler.negotiate(req, res)(err),
    };
  },

  // A plain object for a 404, and a one-line handler that writes the same JSON.
  'by hand': ({ logger, work }) => ({
    notFound: () => ({ status: 404, message: MESSAGE }),
    handle: logged((err, req, res, _next) => void BY_HAND[work ?? 'own'](err, res), logger),
    handleEvent(err, { requestContext: { http } }) {
      logger.error({ err, method: http.method, path: http.path, status: 500 }, err.message);
      const body = JSON.stringify({ errors: [], message: 'unexpected_error' });
      return { statusCode: 500, headers: { 'content-type': 'application/json' }, body };
    },
  }),

  'strong-error-handler': ({ logger }) => ({
    notFound: httpErrors(),
    handle: logged(require('strong-error-handler')({ log: false }), logger),
  }),

  'api-error-handler'({ logger }) {
    // It has no other way to turn its logging off.
    console.error = () => {};
    return { notFound: httpErrors(), handle: logged(require('api-error-handler')(), logger) };
  },

  "Express's default"({ logger }) {
    const finalhandler = createRequire(require.resolve('express'))('finalhandler');
    const handle = (err, req, res, _next) => finalhandler(req, res, { env: 'production' })(err);
    return { notFound: httpErrors(), handle: logged(handle, logger) };
  },
};
