import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import nodemailer from 'nodemailer';
import { onTestFinished } from 'vitest';

/** Sends a mail through a server on loopback that refuses each recipient, in the words that `refusal` gives. */
export async function sendRefusedMail(
  to,
  refusal = (address) => `550 5.1.1 <${address}>: Recipient address rejected`,
) {
  const server = createServer((socket) => {
    socket.on('error', () => {}).write('220 ready\r\n');
    createInterface({ input: socket })
      .on('error', () => {})
      .on('line', (line) => {
        const address = /^RCPT TO:<(.*)>/.exec(line)?.[1];
        socket.write(`${address ? refusal(address) : '250 ok'}\r\n`);
      });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const transport = nodemailer.createTransport({
    host: '127.0.0.1',
    port: server.address().port,
    name: 'app',
  });
  return transport.sendMail({ from: 'shop@example.com', to, text: 'Hello' });
}
