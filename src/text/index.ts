/**
 * Decoding, lines, tokens and replacements that never depend on how the input is cut.
 *
 * @module lazy-enumerator/text
 */
export { decode } from './decode.js';
export { lines } from './lines.js';
export { replaceAll } from './replace.js';
export { tokenizer } from './tokenizer.js';

export type { DecodeOptions } from './encoding.js';
export type { LinesOptions, SplitOptions } from './lines.js';
export type { ReplaceOptions, Replacer } from './replace.js';
export type { RuleMatch, RuleOptions, Rules } from './rules.js';
export type { AsyncTextSource, Chunk, SyncTextSource, TextChain, TextSource } from './source.js';
export type { Token, Tokenize, TokenizerOptions, TokenType } from './tokenizer.js';
