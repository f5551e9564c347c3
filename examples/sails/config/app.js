module.exports = {
  routes: { 'POST /invite': { action: 'invite' } },
  blueprints: { rest: true, shortcuts: false },
  datastores: { default: { adapter: 'sails-disk', inMemoryOnly: true } },
  models: {
    migrate: 'drop',
    attributes: { id: { type: 'number', autoIncrement: true } },
  },
  globals: { sails: true, models: true, _: false, async: false },
  session: { secret: 'for the example only' },
  log: { noShip: true },
  async bootstrap() {
    await User.create({ email: 'a@example.com' });
  },
};
