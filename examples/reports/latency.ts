// Percentiles of the response times in an NDJSON log. Usage: latency.ts [FILE]
import { readText } from 'lazy-enumerator/node';
import { jsonLines } from 'lazy-enumerator/text';
import { z } from 'zod';

const Request = z.object({ path: z.string(), status: z.number(), ms: z.number() });

const rows = jsonLines(readText(process.argv[2] ?? new URL('requests.ndjson', import.meta.url)))
  .map((value) => Request.parse(value))
  .summarizeBy('path', (group) => ({
    errors: group.where((request) => request.status >= 500).count(),
    ms: group.quantile([0.5, 0.75], (request) => request.ms),
  }));

for await (const { path, errors, ms } of rows) {
  console.log(`${path}: ${errors} errors, p50 ${ms[0]} ms, p75 ${ms[1]} ms`);
}
