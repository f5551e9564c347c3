// Each runs inside a classic action, and inside an actions2 action.
const gone = () => new ErrorHandler('gone', 'ours');
const users = (req) => req._sails.models.user;
const fail = (req, output) => req._sails.helpers.fail(output);

module.exports = {
  bug: () => Promise.reject(new Error('private text')),
  nothing: () => Promise.reject(),
  ours: () => Promise.reject(gone()),
  idiom: () => Promise.reject(Object.assign(new Error('who are you'), { status: 401 })),
  object: () => Promise.reject({ status: 402, message: 'pay up' }),
  privateObject: () => Promise.reject({ detail: 'private text', more: 1 }),
  string: () => Promise.reject('privateExit'),
  duplicate: (req) => users(req).create({ email: 'taken@example.com' }),
  invalid: (req) => users(req).create({ email: 'a@example.com', password: 'private' }),
  invalidEach: (req) => users(req).createEach([{ age: 20 }]),
  invalidUpdate: (req) => users(req).update({}).set({ age: 'private text' }),
  malformedId: (req) => users(req).findOne({ id: 'private text' }),
  badCriteria: (req) => users(req).find({ nope: 'private text' }),
  undefinedId: (req) => users(req).findOne({ id: undefined }),
  interceptReturns: (req) => users(req).create({}).intercept(gone),
  interceptThrows: (req) =>
    users(req)
      .create({})
      .intercept(() => {
        throw gone();
      }),
  helperExit: (req) => fail(req, gone()),
  helperData: (req) => fail(req, { status: 401, message: 'private text' }),
  helperArguments: (req) => req._sails.helpers.fail.with({}),
  cyclic() {
    const data = { big: 1n };
    data.self = data;
    throw new ErrorHandler(409, 'loop', { data });
  },
};
