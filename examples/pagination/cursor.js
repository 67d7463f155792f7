// A `has_more` flag, with the last item as the cursor.
import { paginate } from 'lazy-enumerator';
import { report, startApi } from './api.js';

const api = await startApi();

const pages = paginate({
  async getPage(after, { signal }) {
    const response = await fetch(`${api.url}/planets${after ? `?after=${after}` : ''}`, { signal });
    if (!response.ok) throw new Error(`The API answered ${response.status}`);
    return response.json();
  },
  next: (page) => page.has_more && page.items.at(-1),
  retry: { attempts: 3 },
});

report(api, await pages.flatMap((page) => page.items).toArray());
