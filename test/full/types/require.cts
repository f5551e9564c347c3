import factory = require('error-negotiator');
import { createErrorHandler, type ErrorHandler } from 'error-negotiator';

const config: factory.Config = { logging: false };
export const errors: ErrorHandler[] = [factory, factory.default, createErrorHandler].map(
  (make) => new (make(config))('gone'),
);
// @ts-expect-error a misspelt status name
new (factory())('notFuond');
