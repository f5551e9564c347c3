import { connect } from 'node:net';
import { visit } from './ordinary.js';

const CONNECTIONS = 16;

function bytesOf({ id, headers }) {
  const lines = Object.entries(headers).map((pair) => pair.join(': '));
  return Buffer.from([`GET /users/${id} HTTP/1.1`, ...lines, '', ''].join('\r\n'));
}
const PLAIN = [bytesOf({ id: 7, headers: { Host: '127.0.0.1', Accept: 'application/json' } })];
export const ORDINARY = Array.from({ length: 1000 }, () => bytesOf(visit()));

/** Replies a second. On bare sockets, so that the server is the bottleneck and not the client. */
export async function requestRate(port, ms, requests = PLAIN, status = 404) {
  const start = performance.now();
  let replies = 0;
  const keepAsking = () =>
    new Promise((resolve, reject) => {
      const socket = connect({ port, host: '127.0.0.1', noDelay: true })
        .on('error', reject)
        .on('close', resolve);
      // Each reply is written at once, and is small enough to arrive whole.
      socket.on('data', (reply) => {
        if (reply.toString('latin1', 0, 12) !== `HTTP/1.1 ${status}`)
          socket.destroy(new Error(`Got ${reply}`));
        replies++;
        if (performance.now() - start < ms) socket.write(requests[replies % requests.length]);
        else socket.destroy();
      });
      socket.write(requests[0]);
    });
  await Promise.all(Array.from({ length: CONNECTIONS }, keepAsking));
  return (replies / (performance.now() - start)) * 1000;
}
