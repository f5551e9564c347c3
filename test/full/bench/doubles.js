// Just enough of Express's request and response for every subject. The body is serialised, and goes nowhere.
const route = { path: '/users/:id', stack: [] };

exports.request = (accept = 'application/json', body = undefined) => ({
  method: 'GET',
  url: '/users/7',
  route,
  headers: { accept },
  query: {},
  body,
  complete: true,
  readable: false,
  socket: { readable: false },
});

exports.Response = class {
  statusCode = 200;
  headersSent = false;
  writableEnded = false;
  headers = {};
  bytes = 0;

  status(status) {
    this.statusCode = status;
    return this;
  }
  setHeader(name, value) {
    this.headers[name.toLowerCase()] = value;
  }
  getHeader(name) {
    return this.headers[name.toLowerCase()];
  }
  getHeaderNames() {
    return Object.keys(this.headers);
  }
  removeHeader(name) {
    delete this.headers[name.toLowerCase()];
  }
  json(body) {
    this.end(JSON.stringify(body));
  }
  end(text) {
    this.headersSent = this.writableEnded = true;
    this.bytes = Buffer.byteLength(text);
  }
};
