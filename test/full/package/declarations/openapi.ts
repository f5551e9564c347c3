import { toOpenApi } from 'error-negotiator/openapi';
import { errors } from './root.js';

export const components = toOpenApi(errors);
export const { schemas, responses } = components;
export const again = errors.busy();
