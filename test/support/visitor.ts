/** An HTTP client that keeps cookies and follows no redirect. Paths come after the gallery's own. */
export function createVisitor(url, ownHeaders = {}) {
  const cookies = new Map();

  async function request(path, { headers = {}, ...init } = {}) {
    const cookie = Array.from(cookies, ([name, value]) => `${name}=${value}`).join('; ');
    const response = await fetch(/^https?:/.test(path) ? path : url + path, {
      redirect: 'manual',
      ...init,
      headers: { ...ownHeaders, ...(cookie && { cookie }), ...headers },
    });
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value) cookies.set(name, value);
      else cookies.delete(name);
    }
    return response;
  }

  /** Calls the JSON API, and gives `{ status, body, headers }`. */
  async function call(method, path, body) {
    const headers = body === undefined ? {} : { 'content-type': 'application/json' };
    const response = await request(`/api/v1${path}`, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text ? JSON.parse(text) : undefined };
  }

  return {
    cookies,
    request,
    call,
    /** Calls the JSON API, and gives the body of an answer that must be a success. */
    async api(method, path, body) {
      const answer = await call(method, path, body);
      if (answer.status >= 300)
        throw new Error(`${method} ${path}: ${answer.status} ${JSON.stringify(answer.body)}`);
      return answer.body;
    },
    async status(path, init) {
      const response = await request(path, init);
      await response.arrayBuffer();
      return response.status;
    },
    text: async (path, init) => (await request(path, init)).text(),
    post: (path, fields = {}) => request(path, { method: 'POST', body: new URLSearchParams(fields) }),
  };
}
