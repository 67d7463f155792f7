// Cursors and `partition`.
import { OURS } from '../libraries.js';

const upTo = (count) => Array.from({ length: count }, (_, n) => n);
const COUNT = 120_000;

const overCursor = (times, data, contenders) => ({
  items: COUNT,
  data,
  bars: [{ against: 'iter-tools', times }],
  contenders,
});

function partitionOf(size, times) {
  const total = (split) => (lists, library) =>
    lists.reduce((sum, list) => {
      const [even, odd] = split(list, library);
      return sum + 2 * even.length + odd.length;
    }, 0);
  return {
    items: size * Math.floor(COUNT / size),
    data: () => upTo(Math.floor(COUNT / size)).map(() => upTo(size).map((id) => ({ id }))),
    bars: [{ against: 'iter-tools', times }],
    contenders: {
      [OURS]: total((list, { lazy }) => {
        const [even, odd] = lazy(list).partition((item) => item.id % 2 === 0);
        return [even.toArray(), odd.toArray()];
      }),
      'iter-tools': total((list, { fork, filter, toArray }) => {
        const [one, other] = fork(list);
        return [
          toArray(filter((item) => item.id % 2 === 0, one)),
          toArray(filter((item) => item.id % 2 !== 0, other)),
        ];
      }),
    },
  };
}

const peekAndRead = (size, times) =>
  overCursor(times, () => upTo(COUNT / size).map(() => upTo(size)), {
    [OURS](lists, { lazy }) {
      let sum = 0;
      for (const numbers of lists) {
        const cursor = lazy(numbers).consuming();
        while (!cursor.isEmpty()) sum += cursor.peek() % 2 ? cursor.read() : -cursor.read();
      }
      return sum;
    },
    'iter-tools'(lists, { peekerate }) {
      let sum = 0;
      for (const numbers of lists) {
        const cursor = peekerate(numbers);
        for (; !cursor.done; cursor.advance())
          sum += cursor.value % 2 ? cursor.value : -cursor.value;
      }
      return sum;
    },
  });

export default {
  'cursor: peek and read': peekAndRead(COUNT, 0.8),
  'cursor over 12 items': peekAndRead(12, 0.35),
  'partition of 50,000': partitionOf(50_000, 1),
};
