// The changes to a reply's `code` that `npm run compare` allows. Any other is a harm.
// `covers` gets the input, the `release` that sent another code, today's code as `is`, and each release's in `sent`.
import { hasOwnWords } from './limits.mjs';

const isAfter = (first, second) => first.localeCompare(second, 'en', { numeric: true }) > 0;

export const CORRECTED_CODES = [
  {
    reason: "A later release already sent today's code. Going back would break the clients of that one.",
    covers: ({ release, is, sent }) =>
      Object.entries(sent).some(([later, code]) => isAfter(later, release) && code === is),
  },
  {
    reason:
      "Beside the app's own sentence on a library's error, 1.5.0 sent the driver's code, or the status's in place of the preset's. The code is that of 1.4.0 again.",
    covers: (change) =>
      change.release === '1.5.0' && hasOwnWords(change) && change.is === change.sent['1.4.0'],
  },
];
