import { type Callback, identity } from '../support/values.js';

interface Class {
  readonly prototype: object;
}

/** The members of all the classes together. */
type Members<Classes extends Class[]> = Classes extends [
  infer First extends Class,
  ...infer Rest extends Class[],
]
  ? First['prototype'] & Members<Rest>
  : unknown;

/**
 * Copies the methods of each family into a class, since a tower of subclasses would slow every
 * `new`. It gives the prototype, so that the compiler can check that no family is missing.
 */
export function mixIn<Target extends object, Families extends Class[]>(
  target: Target,
  families: readonly [...Families],
  adapt: (method: Callback) => Callback = identity,
): Target & Members<Families> {
  for (const { prototype } of families) {
    for (const name of Reflect.ownKeys(prototype)) {
      const member = Object.getOwnPropertyDescriptor(prototype, name)!;
      if (member.value) member.value = adapt(member.value);
      if (name !== 'constructor') Object.defineProperty(target, name, member);
    }
  }
  return target as Target & Members<Families>;
}

/** `mixIn` for a class that is used only through the result, so that the call cannot go missing. */
export function withMethods<Arguments extends unknown[], Family extends Class>(
  target: new (...args: Arguments) => object,
  family: Family,
): new (...args: Arguments) => Family['prototype'] {
  mixIn(target.prototype, [family]);
  return target;
}

/** A method that returns a promise rejects on a bad argument, rather than throw. */
export const rejecting = (method: Callback): Callback =>
  function (this: unknown, ...args) {
    try {
      return method.apply(this, args);
    } catch (error) {
      return Promise.reject(error);
    }
  };
