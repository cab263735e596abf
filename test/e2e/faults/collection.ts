import { randomBytes } from 'node:crypto';
import { digest, heavyJpeg } from '../../support/downloads.js';
import { jpeg } from '../../support/pictures.js';
import { until } from '../../support/wait.js';
import { createTimeline } from './timeline.js';
import { newTree, twoDigits, withRole } from './tree.js';

/** Each collection, album and photo has a word of its own, in its name, its caption and its bytes. */
export const WORDS = /veiled(?:collection|album|photo)\d\d/g;
/** Groups with no member. Those that a policy names spell the number of the change that made it. */
export const MARKS = Array.from({ length: 14 }, (_, bit) => `mark${bit}`);

export const policyOf = (given) => ({
  public: false,
  users: [],
  groups: [],
  download: true,
  inherit: true,
  ...given,
});

/** More than the sockets on its way can hold. */
const HEAVY_BYTES = 32 * 2 ** 20;
/**
 * The photos of each album. The admin changes the policies of the `changing` ones. The owner swaps the
 * names of the twins, of which one is hidden, and moves and copies the `guarded` one among the albums.
 */
const ROLES = ['changing', 'changing', 'plain', 'open twin', 'hidden twin', 'guarded'];

/** One of 64 colours, far enough apart to be told from each other after any rendering. */
function colourOf(number) {
  const [r, g, b] = [0, 2, 4].map((shift) => 32 + 64 * ((number >> shift) & 3));
  return { r, g, b };
}

async function newPhoto(album, role, number) {
  const word = `veiledphoto${twoDigits(number)}`;
  const colour = colourOf(number);
  const picture = await jpeg({ width: 1200, height: 800, colour, caption: `A ${word}` });
  // Past the size that the gateway reads in one go.
  const bytes = Buffer.concat([picture, randomBytes(role === 'plain' ? 300_000 : 0)]);
  const own = { 'hidden twin': {}, guarded: { users: album.number % 2 ? ['relative'] : [] } }[role];
  const twin = role.endsWith('twin');
  return {
    ...{ album, role, word, colour, bytes, digest: digest(bytes) },
    place: { album, name: twin ? `twin ${number % 2}.jpg` : `${word}.jpg` },
    // A scan that cannot tell these from their twins or copies may hide them, or give them other ids.
    roams: twin || role === 'guarded',
    policy: createTimeline(own ? policyOf(own) : null),
  };
}

export const keyOf = ({ album, name }) => `${album.folder}/${name}`;

/** The collections, albums and photos as the model knows them, and the files that hold them. */
export async function newCollection() {
  const { albums, collections } = newTree();
  const photos = await Promise.all(
    albums.flatMap((album) =>
      ROLES.map((role, index) => newPhoto(album, role, album.number * ROLES.length + index)),
    ),
  );
  const files = Object.fromEntries(photos.map(({ place, bytes }) => [keyOf(place), bytes]));
  // It also keeps the closed collection there while the stray album is away.
  const heavy = {
    folder: `${withRole(collections, 'closed')[0].folder}/heavy`,
    bytes: await heavyJpeg(HEAVY_BYTES),
  };
  return {
    collections,
    albums,
    photos,
    heavy,
    files: { ...files, [`${heavy.folder}/heavy.jpg`]: heavy.bytes },
  };
}

async function signInViewers(gallery, albums, collections) {
  const guest = gallery.stranger();
  const shared = [albums[0], albums[1], collections[1]];
  const link = await gallery.admin.api('POST', '/shares', {
    albums: [albums[0].id, albums[1].id],
    collections: [collections[1].id],
    download: true,
  });
  await guest.post(link.url);
  const viewers = [
    { name: 'stranger', client: gallery.stranger() },
    { name: 'guest', client: guest, shared },
    { name: 'relative', client: await gallery.signIn('relative') },
    { name: 'friend', client: await gallery.signIn('friend') },
    { name: 'curator', client: await gallery.signIn('curator', { permissions: ['view'] }), seesAll: true },
  ];
  return viewers.map((viewer) => ({ ...viewer, groups: createTimeline([]) }));
}

/** Learns the ids, makes the viewers and hides what is to be hidden. Gives the world that all actors share. */
export async function settle(gallery, { collections, albums, photos, heavy }) {
  await gallery.scan();
  for (const collection of collections) {
    const { id } = await until(collection.folder, async () =>
      (await gallery.admin.api('GET', '/collections')).collections.find(
        ({ path }) => path === collection.folder,
      ),
    );
    collection.id = id;
    if (collection.role === 'changing') continue;
    const policy = policyOf({ public: collection.role === 'public' });
    collection.policy = createTimeline(policy);
    await gallery.admin.api('PUT', `/collections/${id}/policy`, policy);
  }
  for (const album of albums) {
    const found = await until(album.folder, () => gallery.album(album.folder));
    album.id = found.id;
    for (const photo of photos) if (photo.album === album) photo.id = found.photos[photo.place.name].id;
  }
  for (const name of ['family', ...MARKS]) await gallery.admin.api('PUT', `/groups/${name}`, {});
  const viewers = await signInViewers(gallery, albums, collections);
  for (const { id, policy } of photos) {
    const [own] = policy.during({ from: 0, to: 0 });
    if (own) await gallery.admin.api('PUT', `/photos/${id}/policy`, own);
  }
  heavy.id = (await gallery.album(heavy.folder)).id;
  const viewer = (name) => viewers.find((each) => each.name === name);
  return { gallery, collections, albums, photos, heavy, viewers, viewer };
}
