import { forbid } from '../../support/check.js';
import type { Captures } from '../matching/matcher.js';

/** Parses a replacement string once, by the rules of ECMAScript's GetSubstitution. */
export function parseTemplate(
  subject: string,
  template: string,
  shape: Captures,
): (captures: Captures) => string {
  const parts: (string | ((captures: Captures) => string | undefined))[] = [];
  const reference = shape.groups ? /(\$(?:[$&`']|\d\d?|<[^>]*>))/ : /(\$(?:[$&`']|\d\d?))/;

  template.split(reference).forEach((part, index) => {
    const name = part.slice(1);
    if (index % 2 === 0) parts.push(part);
    else if (name === '$') parts.push('$');
    else if (name === '&') parts.push((captures) => captures[0]);
    else if (name[0] === '<') parts.push(({ groups }) => groups![name.slice(1, -1)]);
    else if (name === '`' || name === "'") {
      forbid(subject, "contain $` or $'", template, 'They need the whole text. For a $, write $$');
    } else {
      // If there is no group 12, `$12` is group 1 followed by "2".
      const digits = Number(name) < shape.length ? name : name[0]!;
      const group = Number(digits);
      if (group === 0 || group >= shape.length) parts.push(part);
      else parts.push((captures) => captures[group], name.slice(digits.length));
    }
  });

  return (captures) => {
    let text = '';
    for (const part of parts) text += typeof part === 'string' ? part : (part(captures) ?? '');
    return text;
  };
}
