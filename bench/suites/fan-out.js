// Rows that go to one file for each key.
import { once } from 'node:events';
import { createWriteStream, mkdirSync, readFileSync } from 'node:fs';
import { finished } from 'node:stream/promises';
import { OURS } from '../libraries.js';

const COUNT = 200_000;

async function* rows() {
  for (let id = 0; id < COUNT; id++) yield { id, customer: (id * 7919) % 200 };
}

const toCsv = ({ id, customer }) => `${id},${customer},some more text`;

export default {
  'partitionBy to 200 files': {
    items: COUNT,
    busy: 'async',
    data(folder) {
      mkdirSync(`${folder}/customers`, { recursive: true });
      return (customer) => `${folder}/customers/${customer}.csv`;
    },
    answer: (_, pathOf) => readFileSync(pathOf(7), 'utf8'),
    bars: [{ against: 'write streams', times: 1 / 3 }],
    contenders: {
      [OURS]: (pathOf, { lazy, writeLines }) =>
        lazy(rows()).partitionBy(
          (row) => row.customer,
          (branch, customer) => writeLines(pathOf(customer), branch.map(toCsv)),
        ),
      async 'write streams'(pathOf) {
        const streams = new Map();
        for await (const row of rows()) {
          if (!streams.has(row.customer))
            streams.set(row.customer, createWriteStream(pathOf(row.customer)));
          const stream = streams.get(row.customer);
          if (!stream.write(`${toCsv(row)}\n`)) await once(stream, 'drain');
        }
        await Promise.all(Array.from(streams.values(), (stream) => finished(stream.end())));
      },
    },
  },
};
