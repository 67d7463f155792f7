// Sorting by a key, and the first few of a sort.
import { OURS } from '../libraries.js';

const COUNT = 200_000;

function playersOf(count) {
  let seed = 1;
  const random = () => (seed = (seed * 48_271) % 2_147_483_647);
  return Array.from({ length: count }, (_, id) => ({
    id,
    score: random() % 1e6,
  }));
}

/** `scoreOf(player)` may put the scores in some order. */
const sortByScore = (times, scoreOf) => ({
  items: COUNT,
  data: () => playersOf(COUNT).map((player) => ({ id: player.id, score: scoreOf(player) })),
  bars: [{ against: 'array methods', times }],
  contenders: {
    [OURS]: (players, { lazy }) =>
      lazy(players)
        .sortBy((player) => player.score)
        .toArray(),
    'array methods': (players) => players.toSorted((a, b) => a.score - b.score),
  },
});

export default {
  'largest 10': {
    items: COUNT,
    data: () => playersOf(COUNT),
    bars: [{ against: 'array methods', times: 3 }],
    contenders: {
      [OURS]: (players, { lazy }) => lazy(players).largest(10, (player) => player.score),
      'array methods': (players) => players.toSorted((a, b) => b.score - a.score).slice(0, 10),
    },
  },
  'sortBy, random': sortByScore(1, ({ score }) => score),
  'sortBy, 1% out of place': sortByScore(0.7, ({ id, score }) => (score % 100 ? id : score / 5)),
};
