// Operators that act on a pass as a whole.
import type { Plan } from '../engine/plan.js';
import type { Reader } from '../engine/protocol.js';
import { DeferredReader } from '../sources/defer.js';
import type { Readable } from '../sources/from.js';
import { LazyError } from '../support/errors.js';
import type { Eventually } from '../support/values.js';

export const catchError = <T, U = T>(
  plan: Plan<T>,
  recover: (error: unknown) => Eventually<Readable<U>>,
): Plan<T | U> =>
  plan.through<T | U>((pass) => {
    const input = pass.open(plan);
    let fallback: Reader<U> | undefined;
    return {
      read() {
        try {
          if (!fallback) return input.read();
        } catch (error) {
          fallback = new DeferredReader(pass, 'catchError', () => recover(error));
        }
        return fallback.read();
      },
      close: () => fallback?.close?.(),
    };
  });

export const onClose = <T>(plan: Plan<T>, callback: () => unknown): Plan<T> =>
  plan.through((pass) => {
    const input = pass.open(plan);
    let hasStarted = false;
    return {
      read() {
        hasStarted = true;
        return input.read();
      },
      close() {
        const wasOpen = hasStarted || plan.origin.isOpen || pass.node.hasSubscribed;
        const result = wasOpen ? callback() : undefined;
        return pass.isAsync ? result : undefined;
      },
    };
  });

export const pipe = <T, U>(
  plan: Plan<T>,
  operator: (upstream: Plan<T>) => Eventually<Readable<U>>,
): Plan<U> =>
  plan.through((pass) => {
    // This pass owns the upstream, so it is closed even if the operator ignores or abandons it.
    pass.open(plan);
    let isCut = false;
    const owned = plan.through(({ wake, node }) => {
      // It is read, and so waited for, by the operator's own pass.
      const input = pass.open(plan, wake);
      input.node.trampolines = node.trampolines;
      return {
        read() {
          // A plain end would let the operator take part of its input for the whole.
          if (isCut) throw new LazyError('ERR_LAZY_CONSUMED', 'pipe: the pass has been closed');
          return input.read();
        },
        close: () => input.close(),
      };
    });
    const onEarlyEnd = (): void => {
      isCut = true;
    };
    return new DeferredReader(pass, 'pipe', () => operator(owned), onEarlyEnd);
  });
