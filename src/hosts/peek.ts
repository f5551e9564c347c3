/**
 * Reads `host[key]` without an inline cache. Express swaps the prototype of each request and response, so V8 sees a new
 * shape every time, and a cache that always misses costs several times the lookup itself.
 */
export const peek: <Host extends object, Key extends keyof Host>(host: Host, key: Key) => Host[Key] =
  Reflect.get;
