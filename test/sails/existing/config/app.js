const site = 'https://site.example';

module.exports = {
  views: { layout: 'layouts/layout' },
  security: {
    csrf: true,
    cors: { allRoutes: true, allowOrigins: [site], allowCredentials: true, allowResponseHeaders: 'X-Exit' },
  },
  policies: { 'shop/account': 'is-logged-in' },
  routes: {
    '/': { view: 'home' },
    'GET /csrf': { action: 'security/grant-csrf-token', cors: false },
    'GET /login': 'ShopController.login',
    'GET /account': 'ShopController.account',
    'GET /bug': 'ShopController.bug',
    'GET /give/:method/:value': 'ShopController.give',
    'GET /exit/:exit/:value': { action: 'checkout' },
    'POST /cart': 'ShopController.login',
    'POST /private': { action: 'shop/login', cors: false },
    'POST /partner/:id': { action: 'shop/login', cors: { allowOrigins: ['https://partner.example'] } },
    'POST /upload': { action: 'shop/upload', csrf: false },
  },
};
