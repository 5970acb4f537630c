// All that is chosen on the page is in its address, as #tab/id?name=value, so that any view can be sent to a colleague.

export function currentRoute() {
  const [path, query] = location.hash.slice(1).split('?');
  const [tab, id] = path.split('/');
  return { tab, id: new URLSearchParams(`id=${id ?? ''}`).get('id'), query: Object.fromEntries(new URLSearchParams(query)) };
}

export function link(tab, query) {
  const chosen = new URLSearchParams(Object.entries(query).filter(([, value]) => value != null));
  return `#${tab}?${chosen}`;
}

export const itemLink = (tab, id) => `#${tab}/${encodeURIComponent(id)}`;
