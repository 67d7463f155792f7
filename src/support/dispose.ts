// Where a runtime lacks these symbols, compilers that lower `using` look for the registered ones.
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');

/** Gives `target` a `close()` method and the matching dispose method. */
export function makeClosable<T extends object>(
  target: T,
  isAsync: boolean,
  close: () => unknown,
): T {
  const method = {
    value: isAsync ? async () => void (await close()) : () => void close(),
    writable: true,
    configurable: true,
  };
  return Object.defineProperties(target, {
    close: method,
    [isAsync ? ASYNC_DISPOSE : DISPOSE]: method,
  });
}
