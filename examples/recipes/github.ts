// Prints the comments on a repository's open issues. Without arguments, it asks a local stand-in.
// Usage: [GITHUB_TOKEN=...] tsx github.ts [https://api.github.com OWNER REPO]
//
// Octokit's iterator can be read only once, though it looks reusable. With `oneShot: true`, a
// second use throws instead of missing pages. That iterator does not retry, so the comments come
// through `paginate`, which asks again only for the page that failed.
import { Octokit } from '@octokit/core';
import { paginateRest } from '@octokit/plugin-paginate-rest';
import { lazy, paginate } from 'lazy-enumerator';
import { retry } from './github-retry.ts';
import { startGitHub } from './github-stand-in.ts';

const standIn = await startGitHub();
const [baseUrl = standIn.url, owner = 'octo', repo = 'demo'] = process.argv.slice(2);

const ctrlC = new AbortController();
process.once('SIGINT', () => ctrlC.abort());

// Octokit's iterator takes no signal of its own, so the client gets it.
const octokit = new (Octokit.plugin(paginateRest))({
  baseUrl,
  auth: process.env.GITHUB_TOKEN,
  request: { signal: ctrlC.signal },
});

const commentsOn = (issue_number: number) =>
  paginate({
    start: 1,
    getPage: (page, { signal }) =>
      octokit.request('GET /repos/{owner}/{repo}/issues/{issue_number}/comments', {
        owner,
        repo,
        issue_number,
        page,
        request: { signal },
      }),
    next: ({ headers }, page) => headers.link?.includes('rel="next"') && page + 1,
    items: ({ data }) => data.map((comment) => `#${issue_number} ${comment.body}`),
    retry,
    timeoutMs: 10_000,
  });

const pages = octokit.paginate.iterator('GET /repos/{owner}/{repo}/issues', { owner, repo });

const comments = lazy(pages, { oneShot: true })
  .flatMap((page) => page.data)
  .tap((_, index) => process.stderr.write(`Reading issue ${index + 1}\r`))
  .flatMapConcurrent((issue) => commentsOn(issue.number), { concurrency: 4 })
  .withSignal(ctrlC.signal);

try {
  await comments.forEach((comment) => console.log(comment));
} catch (error) {
  if (error !== ctrlC.signal.reason) throw error;
  process.exitCode = 130;
} finally {
  standIn.close();
}
