// The retry policies for GitHub in the manual and in the recipe, against its rate limits.
import assert from 'node:assert';
import { Octokit } from '@octokit/core';
import { paginate } from 'lazy-enumerator';
import { fetchPages } from 'lazy-enumerator/http';
import ts from 'typescript';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { retry as recipeRetry } from '../../examples/recipes/github-retry.ts';
import { contentOf } from '../support/files.js';
import { NOW, timesOfTries } from './clock.js';

afterEach(() => vi.useRealTimers());

const [manualCode] = /^const isLimit[^]*?^};/m.exec(contentOf('docs/http.md'));
const manualRetry = new Function(`${ts.transpile(manualCode)} return retry;`)();

const validate = ({ body }) => assert(!body.errors);
const manualClient = (fetch) =>
  fetchPages('https://api.example/', { fetch, validate, retry: manualRetry });

function recipeClient(fetch) {
  const octokit = new Octokit({ baseUrl: 'https://api.example', request: { fetch } });
  return paginate({
    getPage: () => octokit.request('GET /'),
    next: () => null,
    retry: recipeRetry,
  });
}

const SECONDARY = { message: 'You have exceeded a secondary rate limit.' };
const PRIMARY = { message: 'API rate limit exceeded' };
const FOR_AN_HOUR = { 'x-ratelimit-remaining': 0, 'x-ratelimit-reset': NOW / 1000 + 3600 };

const refusal = (status, body, headers) => () => Response.json(body, { status, headers });

describe.each([
  ['the manual', manualClient],
  ['the recipe', recipeClient],
])('the client in %s', (_, client) => {
  test.each([403, 429])(
    'waits a minute and then two at a secondary limit of %i',
    async (status) => {
      const answer = refusal(status, SECONDARY);
      expect(await timesOfTries(client, answer, answer)).toEqual({ times: [0, 60_000, 180_000] });
    },
  );

  test.each([
    ['Retry-After', refusal(403, SECONDARY, { 'retry-after': 5 }), 5000],
    ['the hourly limit', refusal(403, PRIMARY, FOR_AN_HOUR), 3_600_000],
    ['a 502', refusal(502, {}), expect.toSatisfy((ms) => ms <= 250)],
  ])('waits out %s', async (_, answer, ms) => {
    expect(await timesOfTries(client, answer)).toEqual({ times: [0, ms] });
  });

  test('gives up at once at any other 403', async () => {
    const outcome = await timesOfTries(client, refusal(403, { message: 'Forbidden' }));
    expect(outcome).toMatchObject({ times: [0], error: { status: 403 } });
  });
});

test.each([
  [SECONDARY, {}, [0, 60_000]],
  [PRIMARY, FOR_AN_HOUR, [0, 3_600_000]],
  [{ message: 'No such field' }, {}, [0]],
])("the manual's policy at the GraphQL error %j", async (error, headers, expected) => {
  const { times } = await timesOfTries(manualClient, refusal(200, { errors: [error] }, headers));
  expect(times).toEqual(expected);
});
