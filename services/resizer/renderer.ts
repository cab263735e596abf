import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { Readable } from 'node:stream';
import type { RenderResponse } from '../generated/resizer.js';
import { GalleryError } from '../platform/errors.js';
import {
  type ImageFormat,
  keepsAnimation,
  type Preset,
  renditionKey,
  videoKey,
} from '../media/renditions.js';
import type { Storage } from '../platform/storage/storage.js';
import type { Output } from './decoder/protocol.js';
import type { Attempt, Failures } from './failures.js';
import { createLane, type Lane, type Work } from './lane.js';
import { assertFileSize } from './limits.js';
import { whileUnchanged, withLocalCopy } from './local-copy.js';
import { renditionsWritten } from './metrics.js';
import { createPictureMaker, type PictureTools } from './pictures.js';
import { withScratch } from './scratch.js';
import type { Subject } from './subject.js';

const MAX_VIDEOS_WAITING = 20;

export interface Wanted {
  preset: Preset;
  format: ImageFormat;
}

/** Puts renditions in the cache. Videos have lanes of their own, so that they never hold photos up. */
export interface Renderer {
  picture(subject: Subject, wanted: Wanted, caller: AbortSignal): Promise<RenderResponse>;
  /** Goes on when the caller gives up: a conversion outlasts most callers, and the next one finds it done. */
  video(subject: Subject): Promise<RenderResponse>;
  ahead(subject: Subject, wanted: Wanted[]): Promise<void>;
  videoAhead(subject: Subject): Promise<void>;
  idle(): Promise<void>;
}

export function createRenderer(
  tools: PictureTools & { cache: Storage; failures: Failures; concurrency: number },
): Renderer {
  const { settings, photos, cache, converter, failures, concurrency, signal } = tools;
  const makePictures = createPictureMaker(tools);
  const lanes = {
    photo: createLane('photo', concurrency, settings.GALLERY_RENDER_QUEUE),
    poster: createLane('poster', Math.ceil(concurrency / 2), settings.GALLERY_RENDER_QUEUE),
    // Converting ahead of time takes one place, and a visitor must not wait for it.
    video: createLane('video', settings.GALLERY_PRERENDER_VIDEOS ? 2 : 1, MAX_VIDEOS_WAITING),
  };
  const laneOf = ({ video }: Subject): Lane => (video ? lanes.poster : lanes.photo);

  async function absent(keys: string[]): Promise<string[]> {
    const found = await Promise.all(keys.map((key) => cache.stat(key)));
    return keys.filter((_, index) => !found[index]);
  }

  /** Whatever stops a write is the cache's fault, and must not pass for the original's. */
  async function keep(
    key: string,
    content: Buffer | Readable,
    contentType: string,
    size?: number,
  ): Promise<void> {
    await cache.write(key, content, { contentType, size }).catch((cause: unknown) => {
      throw new GalleryError('unavailable', 'The rendition could not be written to the cache.', { cause });
    });
    renditionsWritten.inc({ format: extname(key).slice(1) });
  }

  async function assertWorthTrying(subject: Subject, of: Attempt['of']): Promise<void> {
    if (subject.video) await converter.assertAble(of === 'video' ? 'play' : 'poster');
    await failures.assertNone({ ...subject, of });
  }

  /** The cache is looked at again when the turn comes, since another replica may have been quicker. */
  function workOn(subject: Subject, of: Attempt['of'], make: (keys: string[]) => Promise<void>): Work {
    return async (asked, timed) => {
      if (signal.aborted) throw new GalleryError('unavailable', 'The resizer is stopping.');
      const keys = await absent(asked);
      if (keys.length === 0) return;
      await assertWorthTrying(subject, of);
      await failures.record({ ...subject, of }, () => timed(() => make(keys)));
    };
  }

  function pictureWork(subject: Subject, wanted: Wanted[]): { keys: string[]; work: Work } {
    const outputs = new Map<string, Output>(
      wanted.map(({ preset, format }) => {
        const animated = keepsAnimation(subject, preset) && (format === 'gif' || format === 'webp');
        return [renditionKey(subject.contentVersion, preset, format), { preset, format, animated }];
      }),
    );
    const work = workOn(subject, 'picture', async (keys) => {
      const due = [...outputs].filter(([key]) => keys.includes(key));
      const renditions = await makePictures(
        subject,
        due.map(([, output]) => output),
      );
      const writes = due.map(async ([key, { format }], index) => {
        await keep(key, renditions[index] as Buffer, `image/${format}`);
      });
      await Promise.all(writes);
    });
    return { keys: [...outputs.keys()], work };
  }

  async function convert({ original, contentVersion }: Subject): Promise<void> {
    assertFileSize(original, settings, 'GALLERY_MAX_VIDEO_MEGABYTES');
    await withScratch(async (folder) => {
      const path = join(folder, 'playable.mp4');
      await whileUnchanged(photos, original, () =>
        withLocalCopy(photos, original, { signal }, (file) => converter.writePlayable(file, path)),
      );
      const { size } = await stat(path);
      await keep(videoKey(contentVersion), createReadStream(path), 'video/mp4', size);
    });
  }

  async function ensure(key: string, make: () => Promise<void>): Promise<RenderResponse> {
    // The cache may be emptied at any moment, also between the writing and the looking.
    for (let tries = 0; ; tries += 1) {
      const found = await cache.stat(key);
      if (found) return { key, size: found.size };
      if (tries === 3) throw new GalleryError('unavailable', 'The cache keeps losing the rendition.');
      await make();
    }
  }

  return {
    picture(subject, wanted, caller) {
      const key = renditionKey(subject.contentVersion, wanted.preset, wanted.format);
      return ensure(key, async () => {
        await assertWorthTrying(subject, 'picture');
        await laneOf(subject).demand(key, pictureWork(subject, [wanted]).work, caller);
      });
    },
    video(subject) {
      const key = videoKey(subject.contentVersion);
      return ensure(key, async () => {
        await assertWorthTrying(subject, 'video');
        await lanes.video.demand(
          key,
          workOn(subject, 'video', () => convert(subject)),
        );
      });
    },
    ahead(subject, wanted) {
      const { keys, work } = pictureWork(subject, wanted);
      return laneOf(subject).ahead(keys, work);
    },
    videoAhead: (subject) =>
      lanes.video.ahead(
        [videoKey(subject.contentVersion)],
        workOn(subject, 'video', () => convert(subject)),
      ),
    async idle() {
      await Promise.all(Object.values(lanes).map((lane) => lane.idle()));
    },
  };
}
