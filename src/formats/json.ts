import type { Format } from './types';

export const json: Format = { type: 'application/json', render: (body) => body };
