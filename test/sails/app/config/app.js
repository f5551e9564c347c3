module.exports = {
  routes: {
    'GET /classic/:name': 'ClassicController.run',
    'GET /detached/:name': 'ClassicController.detached',
    'GET /two/:name': { action: 'two/run' },
    'POST /inputs': { action: 'two/inputs' },
    'POST /exit': { action: 'two/exit' },
    'POST /csrf': { action: 'classic/respond', csrf: true },
    ...Object.fromEntries(
      ['respond', 'next', 'view', 'stale', 'afterSend', 'midStream', 'twice', 'guarded', 'closed'].map(
        (name) => [`GET /${name}`, `ClassicController.${name}`],
      ),
    ),
  },
  policies: { 'classic/guarded': 'throws', 'classic/closed': false },
  http: {
    middleware: {
      order: ['early', 'cookieParser', 'session', 'bodyParser', 'compress', 'router', 'www'],
      early: (req, res, next) => next(req.url === '/early' ? new Error('private text') : undefined),
    },
  },
};
