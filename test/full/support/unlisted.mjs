// SDKs that have no entry of ours, each making one call to the server at `url`.
import { KEY } from './sdks.mjs';

export const UNLISTED_SDKS = {
  nano: async (url) => (await import('nano')).default({ url }).use('orders').get('7'),
  async mercadopago(url) {
    const { MercadoPagoConfig, Payment } = await import('mercadopago');
    // Its address is fixed, so its `fetch` is pointed at the mock.
    const { fetch } = globalThis;
    globalThis.fetch = (address, init) => fetch(url + new URL(address).pathname, init);
    const config = new MercadoPagoConfig({ accessToken: KEY });
    return new Payment(config).get({ id: 7 }).finally(() => (globalThis.fetch = fetch));
  },
  '@workos-inc/node': async (url) =>
    new (await import('@workos-inc/node')).WorkOS(KEY, {
      apiHostname: '127.0.0.1',
      port: Number(new URL(url).port),
      https: false,
    }).organizations.getOrganization('7'),
  '@discordjs/rest': async (api) =>
    new (await import('@discordjs/rest')).REST({ api, retries: 0 }).setToken(KEY).get('/users/@me'),
};
