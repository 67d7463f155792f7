// The `Retry-After` header of RFC 9110. `Date.parse` will not do: it takes "soon 1" for a date, and
// the asctime form for local time.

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

/** The wait in milliseconds, or `undefined` if the value is neither seconds nor a date. */
export function parseRetryAfter(value: string, now: number): number | undefined {
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  const date = DATE_FORMS.map((form) => form.exec(value)?.groups).find(Boolean);
  if (!date) return undefined;
  const rest = [date.day, date.hour, date.minute, date.second].map(Number);
  return Math.max(
    0,
    Date.UTC(fullYear(date.year!, now), MONTHS.indexOf(date.month!), ...rest) - now,
  );
}
