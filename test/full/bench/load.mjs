import { connect } from 'node:net';

const CONNECTIONS = 16;
const REQUEST = Buffer.from('GET /users/7 HTTP/1.1\r\nHost: 127.0.0.1\r\nAccept: application/json\r\n\r\n');

/** Replies a second. On bare sockets, so that the server is the bottleneck and not the client. */
export async function requestRate(port, ms) {
  const start = performance.now();
  let replies = 0;
  const keepAsking = () =>
    new Promise((resolve, reject) => {
      const socket = connect({ port, host: '127.0.0.1', noDelay: true })
        .on('error', reject)
        .on('close', resolve);
      // Each reply is written at once, and is small enough to arrive whole.
      socket.on('data', (reply) => {
        if (reply.toString('latin1', 0, 12) !== 'HTTP/1.1 404') socket.destroy(new Error(`Got ${reply}`));
        replies++;
        if (performance.now() - start < ms) socket.write(REQUEST);
        else socket.destroy();
      });
      socket.write(REQUEST);
    });
  await Promise.all(Array.from({ length: CONNECTIONS }, keepAsking));
  return (replies / (performance.now() - start)) * 1000;
}
