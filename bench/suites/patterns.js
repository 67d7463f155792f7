import { OURS } from '../libraries.js';
import { inChunks } from './tokens.js';
import { seededRandom } from '../random.js';

const NATIVE = 'native regex';
const TEXT_WORDS = 25_000;

/** The same made-up words in every process, of 3 to 9 letters. */
function vocabulary(size) {
  const random = seededRandom();
  const letter = () => String.fromCharCode(97 + random(26));
  const words = Array.from({ length: size }, () =>
    Array.from({ length: 3 + random(7) }, letter).join(''),
  );
  return { words, pick: () => words[random(size)] };
}

/** About 170 kB of text, and a pattern for some of its words. */
function textAndPattern(wordCount) {
  const { words, pick } = vocabulary(20_000);
  return {
    text: Array.from({ length: TEXT_WORDS }, pick).join(' '),
    pattern: new RegExp(`\\b(?:${words.slice(0, wordCount).join('|')})\\b`, 'g'),
  };
}

export default {
  'replaceAll of 2,000 words, 64 kB chunks': {
    items: TEXT_WORDS,
    data: () => textAndPattern(2000),
    bars: [{ against: NATIVE, times: 0.1 }],
    contenders: {
      [OURS]: ({ text, pattern }, { replaceAll }) =>
        replaceAll(inChunks(text), pattern, '***').join(''),
      // It cannot take chunks, so it gets the whole string.
      [NATIVE]: ({ text, pattern }) => text.replaceAll(pattern, '***'),
    },
  },
};
