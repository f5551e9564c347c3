import type { Format } from '../types/format';

export const json: Format = { type: 'application/json', render: (body) => body };
