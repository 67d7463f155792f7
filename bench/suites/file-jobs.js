// Whole jobs that summarize a file.
import { OURS } from '../libraries.js';
import { readingLines } from '../lines.js';
import { fileIn, MEASUREMENT_COUNT, measurementsIn } from '../measurements.js';
import { linesOf } from '../sales.js';

const REQUEST_COUNT = 500_000;

const requestOf = (random) =>
  JSON.stringify({
    time: 1_800_000_000 + random(86_400),
    path: `/api/items/${random(200)}`,
    status: random(50) ? 200 : 500,
    ms: random(900),
  });

function toMeasurement(line) {
  const at = line.indexOf(';');
  return { station: line.slice(0, at), degrees: Number(line.slice(at + 1)) };
}

const job = { isJob: true, busy: 'async', bars: [], answer: linesOf };

export default {
  'an NDJSON log to a summary': {
    ...job,
    bars: [{ against: 'every peer', times: 1.15 }],
    items: REQUEST_COUNT,
    data: (folder) => fileIn(folder, 'requests.ndjson', REQUEST_COUNT, requestOf),
    contenders: {
      [OURS]: (path, { jsonLines, readText }) =>
        jsonLines(readText(path))
          .summarizeBy('path', (group) => ({
            count: group.count(),
            errors: group.where((request) => request.status >= 500).count(),
            slowest: group.maxOf((request) => request.ms),
          }))
          .toArray(),
      ...readingLines(async (eachLine) => {
        const rows = new Map();
        await eachLine((line) => {
          const { path, status, ms } = JSON.parse(line);
          let row = rows.get(path);
          if (!row) rows.set(path, (row = { path, count: 0, errors: 0, slowest: 0 }));
          row.count++;
          if (status >= 500) row.errors++;
          if (ms > row.slowest) row.slowest = ms;
        });
        return [...rows.values()];
      }),
    },
  },
  '10 million measurements, by station': {
    ...job,
    items: MEASUREMENT_COUNT,
    turns: 2,
    data: measurementsIn,
    answer: (rows) => linesOf(rows.map((row) => ({ ...row, mean: row.mean.toFixed(5) }))),
    contenders: {
      [OURS]: (path, { readLines }) =>
        readLines(path)
          .map(toMeasurement)
          .summarizeBy('station', (group) => ({
            least: group.minOf((row) => row.degrees),
            most: group.maxOf((row) => row.degrees),
            mean: group.average((row) => row.degrees),
          }))
          .toArray(),
      ...readingLines(async (eachLine) => {
        const totals = new Map();
        await eachLine((line) => {
          const { station, degrees } = toMeasurement(line);
          let total = totals.get(station);
          if (!total)
            totals.set(station, (total = { least: degrees, most: degrees, sum: 0, count: 0 }));
          if (degrees < total.least) total.least = degrees;
          if (degrees > total.most) total.most = degrees;
          total.sum += degrees;
          total.count++;
        });
        return Array.from(totals, ([station, { least, most, sum, count }]) => ({
          station,
          least,
          most,
          mean: sum / count,
        }));
      }),
    },
  },
};
