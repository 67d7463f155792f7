// Percentiles of the response times in an NDJSON log. Usage: latency.ts [FILE]
import { readLines } from 'lazy-enumerator/node';
import { z } from 'zod';

const Request = z.object({ path: z.string(), status: z.number(), ms: z.number() });

const rows = readLines(process.argv[2] ?? new URL('requests.ndjson', import.meta.url))
  .grep(/\S/)
  .map((line) => Request.parse(JSON.parse(line)))
  .summarizeBy('path', (group) => ({
    errors: group.where((request) => request.status >= 500).count(),
    ms: group.quantile([0.5, 0.75], (request) => request.ms),
  }));

for await (const { path, errors, ms } of rows) {
  console.log(`${path}: ${errors} errors, p50 ${ms[0]} ms, p75 ${ms[1]} ms`);
}
