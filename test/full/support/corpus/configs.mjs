// The options that the corpus is answered with. Each is made from a build's exports, and has these labels:
//
// hasPresets   whether every preset is on
// isStrict     whether `strictStatus` is on
// tenant       the tenant that `logFields` returns beside the request, which equals a cookie and must be logged
//
// Those with `sample4xx: false` show the short entry that a 4xx gets after its sample.
import { AppError } from './own-errors.mjs';

const everyPreset = ({ presets }) =>
  Object.values(presets)
    .filter((each) => typeof each === 'function')
    .map((make) => make());

const logRequest = (error, { body, headers, url }) => ({
  tenant: 'acme',
  request: { body, headers, url, raw: JSON.stringify(body) },
});

export const CONFIGS = {
  'no options': () => ({}),
  'every preset': Object.assign((entries) => ({ presets: everyPreset(entries) }), { hasPresets: true }),
  'every preset and codes': Object.assign(
    (entries) => ({ presets: everyPreset(entries), codes: true, sample4xx: false }),
    {
      hasPresets: true,
    },
  ),
  debug: () => ({ debug: true }),
  'codes and sentences': ({ sentences }) => ({ codes: true, translate: sentences(), sample4xx: false }),
  strictStatus: Object.assign(() => ({ strictStatus: true }), { isStrict: true }),
  'byClass and codes': ({ byClass }) => ({ presets: [byClass(AppError)], codes: true, sample4xx: false }),
  "logFields with the request's body and headers": Object.assign(() => ({ logFields: logRequest }), {
    tenant: 'acme',
  }),
};
