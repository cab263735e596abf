import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { openBus } from '../../platform/bus/open.js';
import { createLog } from '../../platform/log.js';
import type { AllSettings } from '../settings.js';
import type { Check } from './check.js';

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

/** A check for each server that the settings name. */
export function* serverChecks(given: AllSettings): Generator<Check> {
  const { GALLERY_MONGODB_URL: mongo, GALLERY_OIDC_ISSUER: issuer } = given;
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
}

export function ffmpegCheck(given: AllSettings): Check {
  return {
    name: 'ffmpeg',
    optional: true,
    fix: 'Install it for posters and playback. Without it, videos can only be downloaded.',
    run: () => promisify(execFile)(given.GALLERY_FFMPEG, ['-version']),
  };
}
