import { once } from 'node:events';
import { connect, createServer } from 'node:net';

async function listening() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

/** A loopback port that was free a moment ago, for a server that cannot choose its own. */
export async function freePort() {
  const server = await listening();
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

let held;

/**
 * A loopback port that refuses connections. A port that is merely free could be given to a server of another test, or
 * to the very socket that connects to it. So this one is the near end of a connection that stays open.
 */
export function closedPort() {
  return (held ??= listening().then(async (server) => {
    server.unref().on('connection', (socket) => socket.on('error', () => {}).unref());
    const socket = connect({ port: server.address().port, host: '127.0.0.1', localAddress: '127.0.0.1' });
    await once(socket, 'connect');
    return socket.on('error', () => {}).unref().localPort;
  }));
}

/** Stands between a client and its server, so that the server can go away. It also hangs up on any packet with `trigger`. */
export async function relayTo(port, trigger, hangUp = 'resetAndDestroy') {
  const sockets = [];
  const relay = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    for (const socket of [near, far]) sockets.push(socket.on('error', () => {}));
    near.on('data', (chunk) => (trigger && chunk.includes(trigger) ? near[hangUp]() : far.write(chunk)));
    near.on('close', () => far.destroy());
    far.pipe(near);
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  return {
    port: relay.address().port,
    close: () => (relay.close(), sockets.forEach((socket) => socket.destroy())),
  };
}
