import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { openBus } from '../../platform/bus/open.js';
import { createLog } from '../../platform/log.js';
import { RENDITION_PREFIX } from '../../media/renditions.js';
import { openCacheStorage, openPhotoStorage } from '../../platform/storage/open.js';
import { describeLocation } from '../../platform/storage/settings.js';
import type { AllSettings } from '../settings.js';
import { refuseOverlaps, withPlaces } from '../standalone-places.js';
import type { Check } from './check.js';

async function listPhotos(settings: AllSettings): Promise<void> {
  const photos = await openPhotoStorage(settings);
  await photos.check();
  for await (const { objects } of photos.list()) {
    if (objects[0]) return void (await photos.readBytes(objects[0].key, 0, 1));
  }
  throw new Error('It holds no file: check its name, and that the photos are synced to it.');
}

async function writeToCache(settings: AllSettings): Promise<void> {
  const cache = await openCacheStorage(settings);
  await cache.check();
  const key = `${RENDITION_PREFIX}doctor.${randomUUID()}.partial`;
  await cache.write(key, Buffer.from('probe'), { contentType: 'text/plain' });
  await cache.readBytes(key, 0, 1);
  await cache.remove([key]);
}

async function reachMongo(url: string): Promise<void> {
  const { default: mongoose } = await import('mongoose');
  const connection = await mongoose.createConnection(url, { serverSelectionTimeoutMS: 3000 }).asPromise();
  // Unlike a ping, this needs the credentials to be right.
  await connection.listCollections().finally(() => connection.close());
}

async function reachNats(settings: AllSettings): Promise<void> {
  const bus = await openBus(settings, createLog({ GALLERY_LOG_LEVEL: 'silent' }, 'warn'));
  await bus.check().finally(() => bus.close());
}

async function discover(issuer: URL, settings: AllSettings): Promise<void> {
  const { createProvider } = await import('../../gateway/auth/provider.js');
  await createProvider(issuer, settings.GALLERY_OIDC_CLIENT_ID ?? '', settings).signOutUrl('', issuer.href);
}

/** A check for each storage, server and program that the settings name. */
export function* serverChecks(given: AllSettings): Generator<Check> {
  const { GALLERY_PHOTO_STORAGE: photos, GALLERY_MONGODB_URL: mongo, GALLERY_OIDC_ISSUER: issuer } = given;
  if (photos) {
    const settings = withPlaces(given, photos);
    yield { name: `Photos in ${describeLocation(photos)}`, run: () => listPhotos(settings) };
    yield {
      name: `Cache in ${describeLocation(settings.GALLERY_CACHE_STORAGE)}`,
      async run() {
        refuseOverlaps(settings);
        await writeToCache(settings);
      },
    };
  }
  if (mongo) {
    yield {
      name: 'MongoDB',
      fix: 'Check that it runs, and GALLERY_MONGODB_URL.',
      run: () => reachMongo(mongo),
    };
  }
  if (given.GALLERY_NATS_URL) yield { name: 'NATS', run: () => reachNats(given) };
  if (issuer) {
    const fix =
      'GALLERY_OIDC_ISSUER must be the issuer exactly as the provider names it, and reachable from here.';
    yield { name: `OIDC provider at ${issuer.href}`, fix, run: () => discover(issuer, given) };
  }
  yield {
    name: 'ffmpeg',
    optional: true,
    fix: 'Install it for posters and playback. Without it, videos can only be downloaded.',
    run: () => promisify(execFile)(given.GALLERY_FFMPEG, ['-version']),
  };
}
