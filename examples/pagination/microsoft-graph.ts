// A long listing can outlast its access token, so `init` is a function.
//
// Microsoft warns that the next link of a retried request may fail with
// `DirectoryPageTokenNotFoundException`. This client follows such links. On that error, resume from
// the last link that came without a retry, and expect repeats.
import { fetchPages } from 'lazy-enumerator/http';

type User = { id: string };
type Body = { value: User[]; '@odata.nextLink'?: string };

/** As in @azure/identity, which caches and renews tokens. */
type Credential = { getToken(scope: string): Promise<{ token: string }> };

export const users = (credential: Credential) =>
  fetchPages<Body, User>('https://graph.microsoft.com/v1.0/users', {
    async init() {
      const { token } = await credential.getToken('https://graph.microsoft.com/.default');
      return { headers: { authorization: `Bearer ${token}` } };
    },
    items: ({ body }) => body.value,
    next: ({ body }) => body['@odata.nextLink'],
  });
