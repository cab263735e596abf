import { setTimeout as pause } from 'node:timers/promises';
import { backOff } from './exchange.js';
import { inspect } from './inspect.js';
import { withRole } from './tree.js';

const PRESETS = ['thumb', 'tile', 'tile2x', 'standard'];
const TYPES = ['image/webp', 'image/jpeg'];

export const rendition = (photo, preset = 'thumb', accept = 'image/jpeg') => ({
  ...{ kind: 'rendition', path: `/resized/${preset}/${photo.id}/`, headers: { accept } },
  ...{ about: photo, holds: [photo] },
});

export const everyRendition = (photo) =>
  PRESETS.flatMap((preset) => TYPES.map((type) => rendition(photo, preset, type)));

/** Each way to ask for a photo and its album, by name. */
export function requestsFor({ photos }, photo) {
  const { album } = photo;
  const ofPhoto = { about: photo, holds: [photo] };
  const ofAlbum = { about: album, holds: photos.filter((each) => each.album === album) };
  return {
    index: { kind: 'page', path: '/?show_public' },
    search: { kind: 'page', path: '/?q=veiled&show_public' },
    feed: { kind: 'feed', path: '/feed/' },
    album: { kind: 'page', path: `/album/${album.id}/`, ...ofAlbum },
    photo: { kind: 'page', path: `/photo/${photo.id}/`, ...ofPhoto },
    albums: { kind: 'api', path: '/api/v1/albums' },
    photos: { kind: 'api', path: `/api/v1/albums/${album.id}/photos`, ...ofAlbum },
    rendition: rendition(photo),
    original: { kind: 'original', path: `/original/${photo.id}/`, ...ofPhoto },
    archive: { kind: 'archive', path: `/export/${album.id}/`, ...ofAlbum },
  };
}

/** The ways to ask for many albums at once. The closed collection is left out for the size of its archive. */
function requestsAcross({ collections, photos }, dice) {
  const { id } = dice.pick(collections);
  const archived = dice.pick(withRole(collections, 'changing', 'public'));
  return [
    { kind: 'page', path: `/collection/${id}/?show_public` },
    { kind: 'api', path: '/api/v1/collections' },
    { kind: 'archive', path: `/export/collection/${archived.id}/` },
    { kind: 'api', path: '/api/v1/timeline?pageSize=1000', holds: photos },
    { kind: 'page', path: '/timeline/' },
    { kind: 'api', path: '/api/v1/search?q=veiled&pageSize=1000' },
  ];
}

/** The copies that the owner makes get the ids after these, which a visitor can guess. */
function guess({ photos }, dice) {
  const id = photos.length + 1 + Math.ceil(dice.between(1, 30));
  return dice.pick([
    { kind: 'page', path: `/photo/${id}/` },
    { kind: 'rendition', path: `/resized/thumb/${id}/` },
    { kind: 'original', path: `/original/${id}/` },
  ]);
}

/** One request by a viewer, for anything at all, allowed or not. Now and then they leave before it ends. */
export async function browse(world, viewer, dice) {
  const photo = dice.pick(world.photos);
  const renditions = dice.shuffle(everyRendition(photo)).slice(0, 3);
  const request = dice.pick([
    ...Object.values(requestsFor(world, photo)),
    ...requestsAcross(world, dice),
    ...renditions,
    guess(world, dice),
  ]);
  const signal = dice.chance(0.05) ? AbortSignal.timeout(Math.ceil(dice.between(1, 40))) : undefined;
  await inspect(world, viewer, { ...request, signal }).then(backOff);
  await pause(dice.between(20, 120));
}
