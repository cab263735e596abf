/** Routes of the admin UI, before `urls.to` puts the gallery's path in front. */
export const at = {
  collection: (id: number): string => `/admin/collections/${id}/`,
  album: (id: number): string => `/admin/albums/${id}/`,
  photo: (id: number): string => `/admin/photos/${id}/`,
  scan: (id: number): string => `/admin/scans/${id}/`,
  user: (name: string): string => `/admin/users/${encodeURIComponent(name)}/`,
  group: (name: string): string => `/admin/groups/${encodeURIComponent(name)}/`,
};

/** Sets some of a route's query, or with `undefined` takes it out. It drops the note of the last change. */
export function withQuery(route: string, query: Record<string, string | number | undefined> = {}): string {
  const url = new URL(route, 'http://gallery');
  for (const [name, value] of Object.entries({ done: undefined, undo: undefined, ...query })) {
    if (value === undefined) url.searchParams.delete(name);
    else url.searchParams.set(name, String(value));
  }
  return url.pathname + url.search;
}

export type Done =
  | 'saved'
  | 'created'
  | 'deleted'
  | 'revoked'
  | 'signed-out'
  | 'undone'
  | 'purged'
  | 'accepted'
  | 'dismissed'
  | 'invited'
  | 'test-sent'
  | 'erased';

/** Where to go after a change. The page there says that it was made, and offers to undo a revision. */
export function after(done: Done, route: string, undo?: number): string {
  return withQuery(route, { done, undo });
}
