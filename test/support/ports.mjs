import { once } from 'node:events';
import { createServer } from 'node:net';

/** A loopback port that was ours a moment ago, and now refuses connections. */
export async function closedPort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
