// A `fetch` that sends a token, and renews it when the server refuses it. Make one, and give it to
// every listing, so that they share each login:
//
//   const fetch = fetchWithToken(logIn);
//   const orders = fetchPages(url, { fetch });

/** Every request waits for `logIn`, so give that a time limit of its own. */
export function fetchWithToken(logIn: () => Promise<string>) {
  let current: Promise<string> | undefined;

  function token(): Promise<string> {
    current ??= logIn().catch((error: unknown) => {
      // The next request tries again.
      current = undefined;
      throw error;
    });
    return current;
  }

  return async (url: string, init: RequestInit = {}): Promise<Response> => {
    async function send(bearer: Promise<string>): Promise<Response> {
      const headers = new Headers(init.headers);
      headers.set('authorization', `Bearer ${await bearer}`);
      return fetch(url, { ...init, headers });
    }

    const used = token();
    const response = await send(used);
    if (response.status !== 401) return response;
    // If another request has renewed it already, a second login might revoke the new token.
    if (current === used) current = undefined;
    await response.body?.cancel();
    return send(token());
  };
}
