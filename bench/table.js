export const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

/** Two significant digits are all that a noisy machine supports. */
export const rounded = (value) => String(Number(value.toPrecision(value < 100 ? 2 : 3)));
