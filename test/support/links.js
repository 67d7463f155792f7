import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const withoutBlocks = (page) => readFileSync(page, 'utf8').replace(/^```[^]*?^```/gm, '');

/** The anchors that GitHub makes for a page's headings. */
const anchorsOf = (page) =>
  Array.from(withoutBlocks(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

/** The local links of a Markdown page, as `{ page, link, isBroken }`. */
export function linksOf(page) {
  const prose = withoutBlocks(page).replace(/`.*?`/g, '');
  return Array.from(prose.matchAll(/\]\((?!https?:)(.+?)\)/g), ([, link]) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    const isSound = existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
    return { page, link, isBroken: !isSound };
  });
}
