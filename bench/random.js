/** Makes `random(limit)`, which gives the same whole numbers below `limit` in every process. */
export function seededRandom() {
  let seed = 1;
  return (limit = Infinity) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
}
