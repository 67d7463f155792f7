// The inferred types of these exports come from the root entry point, which is not imported.
import { lines, tokenizer } from 'lazy-enumerator/text';

export const lengths = (text: string) => lines(text).map((line) => line.length);
export const tokens = (blob: Blob) => tokenizer({ word: /\w+/ })(blob).consuming();
export const halves = (text: string) => lines(text).partition(/^#/);
