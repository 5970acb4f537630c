// Talks to the daemon's JSON API.

const TIMEOUT_MS = 20000;

// Relative, so that a reverse proxy may serve the page under a path, and without any password that the address holds.
export const apiUrl = path => new URL(`api/${path}`, location.origin + location.pathname);

async function send(url, options) {
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS), ...options }).catch(() => {
    throw new Error('The gateway does not answer.');
  });
  if (!response.ok) {
    const body = await response.json().catch(() => ({}));
    throw new Error(body.error ?? `The gateway answered with status ${response.status}.`);
  }
  return response.json();
}

/** A list in the query is sent as a repeated parameter. */
export function get(path, query = {}, options = {}) {
  const url = apiUrl(path);
  for (const [name, values] of Object.entries(query)) {
    [values ?? []].flat().forEach(value => url.searchParams.append(name, value));
  }
  return send(url, options);
}

export const post = (path, body) => send(apiUrl(path), { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });
