/**
 * Decoding, lines, tokens, matches, replacements and a cursor for bytes. None of them depends on how
 * the input is cut.
 *
 * @module lazy-enumerator/text
 */
export { byteCursor } from './bytes/byte-cursor.js';
export { decode } from './decoding/decode.js';
export { jsonLines } from './lines/json-lines.js';
export { lines } from './lines/lines.js';
export { matchAll } from './matching/match-all.js';
export { replaceAll } from './replacing/replace-all.js';
export { tokenizer } from './tokens/tokenizer.js';

export type { AsyncByteCursor, ByteCursor, ByteCursorOptions } from './bytes/types.js';
export type { DecodeOptions } from './decoding/encoding.js';
export type { JsonLinesOptions } from './lines/json-lines.js';
export type { LinesOptions, SplitOptions } from './lines/lines.js';
export type { TextMatch } from './matching/match-all.js';
export type { MatchOptions } from './matching/search.js';
export type { ReplaceOptions, Replacer } from './replacing/replace-all.js';
export type { RuleMatch, RuleOptions, Rules } from './tokens/rules.js';
export type { AsyncTextSource, Chunk, SyncTextSource, TextChain, TextSource } from './source.js';
export type { Token, Tokenize, TokenizerOptions, TokenType } from './tokens/tokenizer.js';
