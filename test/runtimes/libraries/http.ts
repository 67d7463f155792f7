// The inferred types of these exports come from the root entry point, which is not imported.
import { fetchPages, type FetchPagesOptions } from 'lazy-enumerator/http';

export const statuses = (url: string) => fetchPages(url).map((page) => page.status);
export const retryOf = (options: FetchPagesOptions<unknown>) => options.retry;
