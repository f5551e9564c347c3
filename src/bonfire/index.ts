export type { EntryPointOptions } from '../factory/class-option';
export type { DispatchedError } from './dispatched-error';
export { dispatchError, DispatchErrorCustom, type Dispatcher, type DispatcherOptions } from './dispatcher';
export { createErrorMiddleware, errorMiddleware } from './middleware';
