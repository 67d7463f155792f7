import { type Callback, isNullish } from '../support/values.js';
import type { LoadedPage } from './page-loader.js';

/**
 * Calls `items`. Where the body is empty, as in a 204, looking in it gives `undefined` or a
 * `TypeError`, and both mean no items. The call is still made, since it may read the headers.
 */
export async function itemsOf({ page, isEmpty }: LoadedPage, items: Callback): Promise<unknown> {
  try {
    const result = await items(page);
    return isEmpty && isNullish(result) ? [] : result;
  } catch (error) {
    if (isEmpty && error instanceof TypeError) return [];
    throw error;
  }
}
