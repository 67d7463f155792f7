import { isUrl } from '../support/values.js';

export const isUrlOrText = (value: unknown): value is string | URL =>
  typeof value === 'string' || isUrl(value);

export function resolveUrl(target: string | URL, base: string | undefined): string | undefined {
  try {
    return new URL(target, base).href;
  } catch {
    return undefined;
  }
}

/** A header has one character for each byte, so raw UTF-8 in a URL must be escaped as bytes. */
export const escapeBytes = (header: string): string =>
  header.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);

/** A URL without its query and credentials, which often hold secrets that messages would leak. */
export function safeName(url: string): string {
  const { protocol, host, pathname } = new URL(url);
  return host ? `${protocol}//${host}${pathname}` : `a ${protocol} URL`;
}

export const isSamePath = (a: string, b: string): boolean => safeName(a) === safeName(b);
