// The next URL in the body.
import { fetchPages } from 'lazy-enumerator/http';
import { report, startApi } from './api.js';

const api = await startApi();

const pages = fetchPages(`${api.url}/planets`, { next: (page) => page.body.next });

report(api, await pages.flatMap((page) => page.body.items).toArray());
