import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A loopback port that was ours a moment ago, and now refuses connections. */
export async function closedPort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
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
