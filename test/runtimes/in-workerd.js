// A worker for workerd. Its requests share one limiter, as they share any module-level value.
import { rateLimiter } from 'lazy-enumerator';
import { checkCore } from './portable.js';

const limiter = rateLimiter({ limit: 1, intervalMs: 200 });

const routes = {
  '/core': checkCore,
  '/limited': () => limiter.wait(),
  '/limited-with-signal': () => limiter.wait(AbortSignal.timeout(60_000)),
  '/gives-up': () => limiter.wait(AbortSignal.timeout(20)).catch(() => {}),
  // It answers while it still has a place in the queue.
  '/leaves': () => void limiter.wait(AbortSignal.timeout(60_000)),
};

export default {
  async fetch(request) {
    try {
      await routes[new URL(request.url).pathname]();
      return new Response('ok');
    } catch (error) {
      return new Response(error.stack);
    }
  },
};
