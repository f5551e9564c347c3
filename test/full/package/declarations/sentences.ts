import type { CodedBody } from 'error-negotiator';
import { sentences } from 'error-negotiator/sentences';

export const translate = sentences({
  languages: undefined,
  texts: { es: { left: (count: number) => `${count}` } },
});
export const partsOf = (body: CodedBody<'own'>) => [body.code, body.errors] as const;
