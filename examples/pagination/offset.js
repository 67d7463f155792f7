// An offset, where a short page is the last one.
import { AsyncLazy } from 'lazy-enumerator';
import { PAGE_SIZE, report, startApi } from './api.js';

const api = await startApi();

const planets = AsyncLazy.range(0, Infinity, PAGE_SIZE)
  .map((offset) => fetch(`${api.url}/planets?offset=${offset}`))
  .map((response) => response.json())
  .takeWhileAfter((page) => page.items.length === PAGE_SIZE)
  .flatMap((page) => page.items);

report(api, await planets.toArray());
