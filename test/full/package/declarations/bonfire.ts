import { createErrorMiddleware, DispatchErrorCustom, errorMiddleware } from 'error-negotiator/bonfire';

export const refuse = DispatchErrorCustom({ statusHTTP: undefined, message: undefined });
export const handlers = [createErrorMiddleware(), errorMiddleware];
