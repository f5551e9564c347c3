// More of the costliest requests, for the libraries that only `npm run test:all` installs.
const { scope } = require('arktype');
const mongoose = require('mongoose');
const { nestedObject, recursive } = require('../../support/costly');

const { tree } = scope({ tree: { name: 'string', 'a?': 'tree' } }).export();
const branch = new mongoose.Schema({ name: { type: String, required: true } }, { _id: false });
branch.add({ a: branch });
const Tree = mongoose.model('Tree', new mongoose.Schema({ a: branch }));

exports.COSTLY = {
  ...recursive('ArkType', nestedObject, (item) => tree(item)),
  ...recursive('Mongoose', nestedObject, (item) => new Tree(item).validateSync(), 60),
};
