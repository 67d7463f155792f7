// The `Link` header of RFC 8288. Every pattern is sticky and unambiguous, so the scan is linear.
import { escapeBytes } from './urls.js';

export interface Link {
  readonly target: string;
  /** By lower-case name. Of repeated parameters, the first counts. */
  readonly parameters: ReadonlyMap<string, string>;
}

const SPACE = /[ \t]*/y;
const LIST_GAP = /[ \t,]*/y;
const TARGET = /[^<>]*/y;
const NAME = /[!#$%&'*+.^_`|~\w-]*/y;
/** Wider than a token, as in the RFC's appendix B, but it cannot swallow another link. */
const BARE_VALUE = /[^;,<>"]*/y;
const QUOTED_RUN = /[^"\\]*/y;

/**
 * Throws a `SyntaxError` at a malformed part, since skipping it could drop the next link.
 */
export function parseLinks(header: string): Link[] {
  let at = 0;

  function read(pattern: RegExp): string {
    pattern.lastIndex = at;
    pattern.test(header);
    const text = header.slice(at, pattern.lastIndex);
    at = pattern.lastIndex;
    return text;
  }

  function accept(character: string): boolean {
    read(SPACE);
    if (header[at] !== character) return false;
    at++;
    return true;
  }

  function expect(character: string): void {
    if (!accept(character)) throw new SyntaxError(`expected '${character}' at index ${at}`);
  }

  function readValue(): string {
    if (!accept('"')) return read(BARE_VALUE).trimEnd();
    let value = read(QUOTED_RUN);
    while (header[at] === '\\' && at + 1 < header.length) {
      at += 2;
      value += header[at - 1] + read(QUOTED_RUN);
    }
    expect('"');
    return value;
  }

  const links: Link[] = [];
  for (read(LIST_GAP); at < header.length; read(LIST_GAP)) {
    expect('<');
    const target = read(TARGET);
    expect('>');
    const parameters = new Map<string, string>();
    while (accept(';')) {
      read(SPACE);
      const name = read(NAME).toLowerCase();
      const value = accept('=') ? readValue() : '';
      if (!parameters.has(name)) parameters.set(name, value);
    }
    links.push({ target, parameters });
    if (at < header.length) expect(',');
  }
  return links;
}

export const linkHeaderOf = ({ headers }: Response): string =>
  escapeBytes(headers.get('link') ?? '');

const relationsOf = ({ parameters }: Link): string[] =>
  (parameters.get('rel') ?? '').toLowerCase().match(/[^ \t]+/g) ?? [];

/** An anchor makes a link describe some other resource than the one at `url` (section 3.2). */
const isAbout = ({ parameters }: Link, url: string): boolean =>
  new URL(parameters.get('anchor') ?? '', url).href === new URL('', url).href;

/** The target of the first `rel="next"` link of the resource at `url`. */
export const nextLink = (header: string, url: string): string | undefined =>
  parseLinks(header).find((link) => relationsOf(link).includes('next') && isAbout(link, url))
    ?.target;

/** For each relation of the resource at `url`, the target of its first link. */
export function linkTargets(header: string, url: string): Map<string, string> {
  const targets = new Map<string, string>();
  for (const link of parseLinks(header).filter((link) => isAbout(link, url))) {
    for (const relation of relationsOf(link)) {
      if (!targets.has(relation)) targets.set(relation, link.target);
    }
  }
  return targets;
}
