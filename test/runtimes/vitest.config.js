export default {
  test: { include: ['test/runtimes/*.check.js'], testTimeout: 900_000, hookTimeout: 900_000 },
};
