import hook = require('error-negotiator/sails');
import { waterline } from 'error-negotiator/presets';

export const config: hook.SailsConfig<'overQuota'> = {
  global: false,
  httpCodes: { overQuota: 429 },
  presets: [waterline({ status: 400 })],
  constructors: { E_QUOTA: (err, req, ErrorHandler) => new ErrorHandler('overQuota') },
};
// @ts-expect-error a misspelt key
export const misspelt: hook.SailsConfig = { globals: false };
hook({}).configure();
