// Stripe's cursor is the id of the last item.
import { fetchPages } from 'lazy-enumerator/http';

type Customer = { id: string };
type Body = { data: Customer[]; has_more: boolean };

export const customers = (key: string) =>
  fetchPages<Body, Customer>('https://api.stripe.com/v1/customers?limit=100', {
    init: { headers: { authorization: `Bearer ${key}` } },
    items: ({ body }) => body.data,
    next: ({ body }) => body.has_more && { searchParams: { starting_after: body.data.at(-1)?.id } },
  });
