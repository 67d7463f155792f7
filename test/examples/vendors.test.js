// The clients for well-known APIs, against imitations on loopback.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { hits } from '../../examples/pagination/elasticsearch.ts';
import { progress, pulls, repos } from '../../examples/pagination/github.ts';
import { users } from '../../examples/pagination/microsoft-graph.ts';
import { channels } from '../../examples/pagination/slack.ts';
import { customers } from '../../examples/pagination/stripe.ts';
import { upTo } from '../support/probe.js';
import { startVendors } from '../support/vendors.js';

let vendors;
beforeEach(async () => {
  vendors = await startVendors();
  vi.stubGlobal('fetch', vendors.fetch);
});
afterEach(() => {
  vi.unstubAllGlobals();
  return vendors.close();
});

test.each([
  ['Stripe', ({ env }) => customers(env.STRIPE_KEY)],
  ['Slack', ({ env }) => channels(env.SLACK_TOKEN)],
  ['Microsoft Graph', ({ credential }) => users(credential)],
  ["GitHub's GraphQL", ({ env }) => repos(env.GITHUB_TOKEN)],
])('%s gives each record once', async (_, list) => {
  const records = await list(vendors)
    .map((record) => record.id ?? record.name)
    .toArray();
  expect([records.length, new Set(records).size]).toEqual([250, 250]);
});

test("Slack's error is not taken for the last page", async () => {
  await expect(channels('revoked').count()).rejects.toMatchObject({ code: 'ERR_LAZY_HTTP' });
});

test("Elasticsearch's ids keep every digit", async () => {
  expect(await hits.map((hit) => hit._source.id).toArray()).toEqual(
    upTo(250).map((index) => 1700000000000000200n + BigInt(index)),
  );
});

test("GitHub's numbered pages show progress, and can be fetched at once", async () => {
  expect(await progress.toArray()).toEqual(['1/3', '2/3', '3/3']);
  expect(
    await pulls(9)
      .map((pull) => pull.number - 1)
      .toArray(),
  ).toEqual(upTo(250));
});
