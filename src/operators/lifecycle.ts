// Operators that act on a pass as a whole.
import type { Plan } from '../engine/plan.js';
import type { Reader } from '../engine/protocol.js';
import { DeferredReader } from '../sources/defer.js';
import type { Callback } from '../support/values.js';

export const catchError = (plan: Plan, recover: Callback): Plan =>
  plan.through((scope) => {
    const input = scope.open(plan);
    let fallback: Reader | undefined;
    return {
      read() {
        try {
          if (!fallback) return input.read();
        } catch (error) {
          fallback = new DeferredReader(scope, 'catchError', () => recover(error));
        }
        return fallback.read();
      },
      close: () => fallback?.close?.(),
    };
  });

export const onClose = (plan: Plan, callback: Callback): Plan =>
  plan.through((scope) => {
    const input = scope.open(plan);
    let hasStarted = false;
    return {
      read() {
        hasStarted = true;
        return input.read();
      },
      close() {
        const result = hasStarted ? callback() : undefined;
        return scope.isAsync ? result : undefined;
      },
    };
  });

export const pipe = (plan: Plan, operator: (upstream: Plan) => unknown): Plan =>
  plan.through((scope) => {
    // This pass owns the upstream, so it is closed even if the operator ignores or abandons it.
    scope.open(plan);
    const owned = plan.through(({ wake }) => {
      const input = scope.open(plan, wake);
      return { read: () => input.read(), close: () => input.close() };
    });
    return new DeferredReader(scope, 'pipe', () => operator(owned));
  });
