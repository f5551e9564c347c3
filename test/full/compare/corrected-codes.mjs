// The codes that a release sent wrongly. Any other change to a reply's `code` fails `npm run compare`.
// `covers` gets the input, the code that `release` sent as `was`, and today's as `is`.

export const CORRECTED_CODES = [];
