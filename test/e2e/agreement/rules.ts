// The rules once more, as plainly as they can be put.
// A viewer is { name, groups, everything, shares }, and a share names its albums and collections in `folders`.
// An album or a collection has a `policy` or none, and as `parent` the collection that it is in.

const EVERYTHING = { download: true, location: 'shown' };

const names = (policy, viewer) =>
  policy.users.includes(viewer.name) || policy.groups.some((group) => viewer.groups.includes(group));
const allowing = (policy, viewer) => (policy && (policy.public || names(policy, viewer)) ? [policy] : []);

/** A folder and the collections above it, up to the first that has a policy. */
const followed = (folder) =>
  folder.policy || !folder.parent ? [folder] : [folder, ...followed(folder.parent)];
const nearestPolicy = (folder) => followed(folder).at(-1).policy;
const sharesOf = (folder, viewer) =>
  viewer.shares.filter((share) => followed(folder).some((each) => share.folders.includes(each)));

/** The policies and links through which a viewer has an album or a collection. */
export function folderGrants(folder, viewer) {
  if (viewer.everything) return [EVERYTHING];
  return [...allowing(nearestPolicy(folder), viewer), ...sharesOf(folder, viewer)];
}

export function photoGrants(photo, viewer) {
  if (viewer.everything) return [EVERYTHING];
  if (photo.policy) return allowing(photo.policy, viewer);
  return nearestPolicy(photo.album)?.inherit === false ? [] : folderGrants(photo.album, viewer);
}

/** What some grants add up to. `original` is `whole`, `cleaned` or `none`. */
export function rightsFrom(grants) {
  const locates = grants.some(({ location }) => location === 'shown');
  const downloads = grants.filter(({ download }) => download);
  const whole = locates || downloads.some(({ location }) => location === 'files');
  const original = downloads.length === 0 ? 'none' : whole ? 'whole' : 'cleaned';
  return { sees: grants.length > 0, locates, original };
}

/** All that one viewer has of a library. */
export function viewOf({ albums, collections, photos }, viewer) {
  const granted = (folder) => folderGrants(folder, viewer).length > 0;
  const rights = (photo) => rightsFrom(photoGrants(photo, viewer));
  const open = albums.filter(granted);
  /** The collections that lead to a folder, from the top down. One that is closed cuts off all above it. */
  const above = ({ parent }) => (parent && granted(parent) ? [...above(parent), parent] : []);
  const albumsBelow = (collection) => open.filter((album) => above(album).includes(collection));
  const visible = (album) => album.photos.filter((photo) => rights(photo).sees);
  function isListed(album) {
    if (!viewer.name || viewer.everything) return true;
    const policy = nearestPolicy(album);
    return Boolean(policy && names(policy, viewer)) || sharesOf(album, viewer).length > 0;
  }
  return {
    ...{ open, rights, above, albumsBelow, visible },
    listed: open.filter(isListed),
    known: collections.filter((collection) => albumsBelow(collection).length > 0),
    seen: photos.filter((photo) => rights(photo).sees),
    located: photos.filter((photo) => rights(photo).locates),
    /** A search finds photos only in albums that open. */
    findable: open.flatMap(visible),
  };
}
