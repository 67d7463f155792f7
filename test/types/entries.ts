import type { AsyncLazy, Lazy } from 'lazy-enumerator';
import { fetchPages, type Page } from 'lazy-enumerator/http';
import {
  followLines,
  type LineWithOffsets,
  readBlocksSync,
  readLines,
  type ReadLinesOptions,
  readLinesSync,
  replaceInFile,
  rewriteLines,
  writeLines,
} from 'lazy-enumerator/node';
import {
  decode,
  lines,
  matchAll,
  replaceAll,
  type TextMatch,
  type Token,
  type Tokenize,
  tokenizer,
} from 'lazy-enumerator/text';
import { typeOf } from './exact.js';

typeOf(lines('text')).is<Lazy<string>>();
typeOf(decode([new Uint8Array(), 'text'])).is<Lazy<string>>();
typeOf(lines(new Response())).is<AsyncLazy<string>>();
typeOf(lines(new Blob())).is<AsyncLazy<string>>();
typeOf(lines(process.stdin)).is<AsyncLazy<string>>();
typeOf(
  replaceAll(
    readLines('file'),
    /(a)/,
    (match, letter: string, offset: number) => match + letter + offset,
  ),
).is<AsyncLazy<string>>();
typeOf(replaceAll('text', /(a)/, (_, letter) => letter.toUpperCase())).is<Lazy<string>>();
typeOf(matchAll('text', /a/)).is<Lazy<TextMatch>>();
typeOf(matchAll(new Blob(), /a/, { maxMatchLength: 9 })).is<AsyncLazy<TextMatch>>();

const tokenize = tokenizer(
  { name: { match: /\w+/, keywords: { keyword: ['if'] } }, quote: { match: '"', push: 'string' } },
  { modes: { string: { text: /[^"]+/ } } },
);
typeOf(tokenize('')).is<Lazy<Token<'name' | 'keyword' | 'quote' | 'text'>>>();
typeOf(tokenizer({ sign: ['+', '-'] })(new ReadableStream<Uint8Array>())).is<
  AsyncLazy<Token<'sign'>>
>();
// @ts-expect-error No rule has this name.
tokenize('').consuming().nextIf({ type: 'number' });

const tokens = tokenize('').consuming();
typeOf(tokens.expect({ type: 'name' }).type).is<'name'>();
typeOf(tokens.nextIf({ type: 'quote', text: /'/ })?.type).is<'quote' | undefined>();
typeOf(tokens.expect({ text: '=' })).is<Token<'name' | 'keyword' | 'quote' | 'text'>>();
export const name: Token<'name'> = tokens.expect({ type: 'name' }, 'a name');

const skipping = tokenizer(
  {
    space: { match: / +/, skip: true },
    comment: { match: /#\w+/, skip: true, keywords: { pragma: '#strict' } },
    kept: { match: ';', skip: false },
    maybe: { match: ',', skip: Math.random() < 0.5 },
    name: { match: /\w+/, keywords: { keyword: 'if' }, ignoreKeywordCase: true },
  },
  { modes: { inner: { gap: { match: ' ', skip: true }, comment: /#.*/ } } },
);
typeOf(skipping('')).is<Lazy<Token<'kept' | 'maybe' | 'name' | 'keyword' | 'comment'>>>();

// An annotation that lists a skipped rule still compiles.
const listed: Tokenize<'space' | 'name'> = tokenizer({
  space: { match: ' ', skip: true },
  name: /\w+/,
});
typeOf(listed('')).is<Lazy<Token<'space' | 'name'>>>();

typeOf(fetchPages<{ next?: string }>('', { fetch, next: (page) => page.body.next })).is<
  AsyncLazy<Page<{ next?: string }>>
>();
typeOf(fetchPages('', { parse: (response) => response.text() })).is<AsyncLazy<Page<string>>>();
typeOf(fetchPages('')).is<AsyncLazy<Page<unknown>>>();

typeOf(readBlocksSync(new URL('file:///'))).is<Lazy<ReturnType<typeof Uint8Array.of>>>();
readBlocksSync('data.bin').map((block) => new Blob([block]));
typeOf(readLinesSync(0, { withOffsets: true })).is<Lazy<LineWithOffsets>>();
typeOf(readLines('file', { withOffsets: false })).is<AsyncLazy<string>>();
typeOf(readLines('file', {} as ReadLinesOptions)).is<AsyncLazy<string>>();
typeOf(readLines('file', { withOffsets: Math.random() < 0.5 })).is<
  AsyncLazy<string | LineWithOffsets>
>();
typeOf(followLines('file')).is<AsyncLazy<string>>();
typeOf(followLines('file', { withOffsets: true })).is<AsyncLazy<LineWithOffsets>>();
// @ts-expect-error An edit never creates the file.
await replaceInFile('file', 'a', 'b', { mode: 0o600 });
typeOf((await replaceInFile('file', 'a', 'b')).matches).is<number>();
await rewriteLines('file', async function* (all) {
  yield* all;
});
// @ts-expect-error One string is not lines.
await writeLines('file', 'text');
await replaceInFile('file', /(a)(b)/, (_, a, b) => (typeOf(a).is<string>(), b));
