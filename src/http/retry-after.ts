// How long a server asks its client to wait: `Retry-After` (RFC 9110), and rate limit headers.

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const MONTH = `(?<month>${MONTHS.join('|')})`;
const TIME = String.raw`(?<hour>[01]\d|2[0-3]):(?<minute>[0-5]\d):(?<second>[0-5]\d|60)`;

/** IMF-fixdate, and the obsolete RFC 850 and asctime forms that a recipient must accept. */
const DATE_FORMS = [
  String.raw`[A-Z][a-z]{2}, (?<day>\d\d) ${MONTH} (?<year>\d{4}) ${TIME} GMT`,
  String.raw`[A-Z][a-z]+day, (?<day>\d\d)-${MONTH}-(?<year>\d\d) ${TIME} GMT`,
  String.raw`[A-Z][a-z]{2} ${MONTH} (?<day>[ \d]\d) ${TIME} (?<year>\d{4})`,
].map((form) => new RegExp(`^${form}$`));

/** A two-digit year is the latest with those digits that is not over 50 years ahead. */
function fullYear(digits: string, now: number): number {
  if (digits.length === 4) return Number(digits);
  const latest = new Date(now).getUTCFullYear() + 50;
  return latest - ((latest - Number(digits)) % 100);
}

/** `Date.parse` will not do: it takes "soon 1" for a date, and the asctime form for local time. */
function parseDate(value: string, now: number): number | undefined {
  const date = DATE_FORMS.map((form) => form.exec(value)?.groups).find(Boolean);
  if (!date) return undefined;
  const rest = [date.day, date.hour, date.minute, date.second].map(Number);
  return Date.UTC(fullYear(date.year!, now), MONTHS.indexOf(date.month!), ...rest);
}

/** The RFC allows only whole seconds, but Shopify sends `2.0`. */
const SECONDS = /^\d+(\.\d+)?$/;

const toMs = (seconds: string): number => Math.round(Number(seconds) * 1000);

/** The wait in milliseconds, or `undefined` if the value is neither seconds nor a date. */
export function parseRetryAfter(value: string, now: number): number | undefined {
  if (SECONDS.test(value)) return toMs(value);
  const time = parseDate(value, now);
  return time === undefined ? undefined : Math.max(0, time - now);
}

/** What is left of a rate limit, and when it resets, as the server wrote them. */
type Quota = readonly [remaining: string | null | undefined, reset: string | null | undefined];

/** As GitHub, Okta and GitLab spell them. */
const RATE_LIMIT_PREFIXES = ['x-ratelimit-', 'x-rate-limit-', 'ratelimit-'];

const quotasInSeparateHeaders = (headers: Headers): Quota[] =>
  RATE_LIMIT_PREFIXES.map((prefix) => [
    headers.get(`${prefix}remaining`),
    headers.get(`${prefix}reset`),
  ]);

/**
 * The `RateLimit` header of draft-ietf-httpapi-ratelimit-headers. Draft 7 has one quota, as in
 * `limit=9, remaining=0, reset=2`. Later ones have a list, as in `"day";r=5;t=900, "burst";r=0;t=2`,
 * and draft 12 renames `r` and `t` to `a` and `w`.
 */
function quotasInRateLimit(headers: Headers): Quota[] {
  // A quoted name may hold commas and semicolons.
  const header = (headers.get('ratelimit') ?? '').replace(/"(?:[^"\\]|\\.?)*"?/g, '');
  const valueIn = (text: string, name: string): string | undefined =>
    new RegExp(`(?:^|[,;])[ \t]*(?:${name})=([^,;]*)`).exec(text)?.[1]?.trimEnd();
  return [
    [valueIn(header, 'remaining'), valueIn(header, 'reset')],
    ...header.split(',').map((item): Quota => [valueIn(item, 'r|a'), valueIn(item, 't|w')]),
  ];
}

/** Reddit writes `0.0`. */
const NONE_LEFT = /^0+(\.0+)?$/;

/** The wait until every used-up rate limit has reset. */
function untilReset(headers: Headers, now: number): number | undefined {
  let longest: number | undefined;
  for (const [remaining, reset] of [
    ...quotasInSeparateHeaders(headers),
    ...quotasInRateLimit(headers),
  ]) {
    if (!NONE_LEFT.test(remaining ?? '') || !reset || !SECONDS.test(reset)) continue;
    // Only its size tells a duration from a time since 1970, in seconds or in milliseconds.
    const size = Number(reset);
    const wait = size < 1e9 ? toMs(reset) : (size < 1e12 ? toMs(reset) : size) - now;
    longest = Math.max(longest ?? 0, wait);
  }
  return longest;
}

/** The wait that a failed response asks for, in milliseconds. */
export function requestedWait({ ok, status, headers }: Response): number | undefined {
  // The server's times are measured by its own clock, which may differ from ours.
  const now = parseDate(headers.get('date') ?? '', Date.now()) ?? Date.now();
  // GraphQL servers report a used-up limit with a 200.
  const mayBeRateLimit = ok || status === 403 || status === 429;
  return (
    parseRetryAfter(headers.get('retry-after') ?? '', now) ??
    (mayBeRateLimit ? untilReset(headers, now) : undefined)
  );
}
