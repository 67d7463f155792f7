// Sorting by a key, and the first few of a sort.
import { BY_HAND, OURS } from '../libraries.js';
import { seededRandom } from '../random.js';

const COUNT = 200_000;

function playersOf(count) {
  const random = seededRandom();
  return Array.from({ length: count }, (_, id) => ({
    id,
    score: random() % 1e6,
    level: random() % 50,
    team: `team ${random() % 500}`,
    joined: new Date(1.7e12 + random() * 10),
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

const sortByTwoNumbers = (count, times) => ({
  items: count,
  data: () => playersOf(count),
  bars: [{ against: 'array methods', times }],
  contenders: {
    [OURS]: (players, { lazy }) =>
      lazy(players)
        .sortBy((player) => [player.level, player.score])
        .toArray(),
    'array methods': (players) =>
      players.toSorted((a, b) => a.level - b.level || a.score - b.score),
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
      [BY_HAND](players) {
        const best = [];
        for (const player of players) {
          if (best.length === 10 && player.score <= best[9].score) continue;
          best.splice(best.findLastIndex(({ score }) => score >= player.score) + 1, 0, player);
          if (best.length > 10) best.pop();
        }
        return best;
      },
    },
  },
  'sortBy, random': sortByScore(1, ({ score }) => score),
  'sortBy, 1% out of place': sortByScore(0.7, ({ id, score }) => (score % 100 ? id : score / 5)),
  'sortBy two numbers, 1,000 rows': sortByTwoNumbers(1000, 0.45),
  'sortBy two numbers, 100,000 rows': sortByTwoNumbers(100_000, 0.9),
  'sortBy text and a date': {
    items: 100_000,
    data: () => playersOf(100_000),
    bars: [{ against: 'array methods', times: 0.45 }],
    contenders: {
      [OURS]: (players, { lazy }) =>
        lazy(players)
          .sortBy((player) => [player.team, player.joined], { descending: [false, true] })
          .toArray(),
      'array methods': (players) =>
        players.toSorted((a, b) =>
          a.team < b.team ? -1 : a.team > b.team ? 1 : b.joined.getTime() - a.joined.getTime(),
        ),
    },
  },
};
