import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { Readable } from 'node:stream';
import type { RenderResponse } from '../generated/resizer.js';
import {
  type ImageFormat,
  isLargeView,
  keepsAnimation,
  type Preset,
  renditionKey,
  videoKey,
} from '../media/renditions.js';
import { fullDisk } from '../platform/full-disk.js';
import type { Storage } from '../platform/storage/storage.js';
import type { Admit, WithAttempt } from './attempts.js';
import type { LocalFile, Output } from './decoder/protocol.js';
import { resizerError } from './error-codes.js';
import type { RenderAttempt, RenderFailures } from './failures.js';
import {
  type AheadOptions,
  createPriorityQueue,
  type PriorityQueue,
  type RenderWork,
} from './priority-queue.js';
import { assertFileSize, memoryForVideo } from './limits.js';
import { whileUnchanged, withCopyOfClip, withLocalCopy } from './local-copy.js';
import type { MemoryBudget } from './memory-budget.js';
import { renditionsWritten } from './metrics.js';
import { createPictureMaker, type PictureTools } from './pictures.js';
import type { Placeholders } from './placeholders.js';
import { withScratch } from './scratch.js';
import type { RenderSource } from './sources.js';
import { noteVersion } from './sweep.js';

const MAX_VIDEOS_WAITING = 20;

export interface WantedRendition {
  preset: Preset;
  format: ImageFormat;
  /** Ahead of time, it is not made where the cache has it as WebP, which browsers are then sent. */
  orWebp?: boolean;
}

interface RendererParts extends PictureTools {
  cache: Storage;
  failures: RenderFailures;
  budget: MemoryBudget;
  withAttempt: WithAttempt;
  placeholders: Placeholders;
  concurrency: number;
}

/** Puts renditions in the cache. Videos have queues of their own, so that they never hold photos up. */
export interface Renderer {
  picture(source: RenderSource, wanted: WantedRendition, caller: AbortSignal): Promise<RenderResponse>;
  /**
   * The playable copy of a video, or of the clip inside a motion photo. It goes on when the caller gives up:
   * a conversion outlasts most callers, and the next one finds it done.
   */
  video(source: RenderSource): Promise<RenderResponse>;
  ahead(source: RenderSource, wanted: WantedRendition[], options?: AheadOptions): Promise<void>;
  videoAhead(source: RenderSource): Promise<void>;
  placeholderFrom(rendition: Buffer): Promise<Buffer | undefined>;
  idle(): Promise<void>;
}

export function createRenderer(tools: RendererParts): Renderer {
  const { settings, photos, cache, converter, failures, budget, withAttempt, placeholders } = tools;
  const { concurrency, signal } = tools;
  const pictures = createPictureMaker(tools);
  const queues = {
    photo: createPriorityQueue('photo', concurrency, settings.GALLERY_RENDER_QUEUE),
    poster: createPriorityQueue('poster', Math.ceil(concurrency / 2), settings.GALLERY_RENDER_QUEUE),
    // Converting ahead of time takes one place, and a visitor must not wait for it.
    video: createPriorityQueue('video', settings.GALLERY_PRERENDER_VIDEOS ? 2 : 1, MAX_VIDEOS_WAITING),
    // A motion clip takes seconds, and must not wait behind a film that takes an hour.
    clip: createPriorityQueue('clip', 1, MAX_VIDEOS_WAITING),
  };
  const queueOf = ({ video }: RenderSource): PriorityQueue => (video ? queues.poster : queues.photo);

  async function absent(keys: string[]): Promise<string[]> {
    const found = await Promise.all(keys.map((key) => cache.stat(key)));
    return keys.filter((_, index) => !found[index]);
  }

  /** A failed write is reported as `unavailable`, so that it is not remembered as a fault of the original. */
  async function keep(
    key: string,
    content: Buffer | Readable,
    contentType: string,
    size?: number,
  ): Promise<void> {
    await cache.write(key, content, { contentType, size }).catch((cause: unknown) => {
      throw fullDisk(cause) ?? resizerError('rendition-not-stored', { cause });
    });
    renditionsWritten.inc({ format: extname(key).slice(1) });
  }

  async function assertWorthTrying(source: RenderSource, of: RenderAttempt['of']): Promise<void> {
    if (source.video || of === 'video') await converter.assertAble(of === 'video' ? 'play' : 'poster');
    await failures.assertNone({ ...source, of });
  }

  /** The cache is looked at again when the turn comes, since another replica may have been quicker. */
  function workOn(
    source: RenderSource,
    of: RenderAttempt['of'],
    make: (keys: string[], admit: Admit, passTurn: () => void) => Promise<void>,
  ): RenderWork {
    return async (asked, timed, passTurn) => {
      if (signal.aborted) throw resizerError('resizer-stopping');
      const keys = await absent(asked);
      if (keys.length === 0) return;
      await assertWorthTrying(source, of);
      if (!source.shown) await noteVersion(cache, source);
      const attempt = { ...source, of };
      await failures.record(attempt, () =>
        timed(() => withAttempt(attempt, (admit) => make(keys, admit, passTurn))),
      );
    };
  }

  function pictureWork(
    source: RenderSource,
    wanted: WantedRendition[],
  ): { keys: string[]; work: RenderWork } {
    const outputs = new Map<string, Output>(
      wanted.map(({ preset, format }) => {
        const animated = keepsAnimation(source, preset) && (format === 'gif' || format === 'webp');
        return [renditionKey(source.contentVersion, preset, format), { preset, format, animated }];
      }),
    );
    const work = workOn(source, 'picture', async (keys, admit, passTurn) => {
      const { photoId, contentVersion, shown, transparent } = source;
      const due = [...outputs].filter(([key]) => keys.includes(key));
      const { renditions, placeholder } = await pictures.fromOriginal(source, {
        outputs: due.map(([, output]) => output),
        withPlaceholder: shown && !transparent && due.some(([, { preset }]) => !isLargeView(preset)),
        admit,
      });
      passTurn();
      if (placeholder) placeholders.add({ photoId, contentVersion, value: placeholder });
      const writes = due.map(async ([key, { format }], index) => {
        await keep(key, renditions[index] as Buffer, `image/${format}`);
      });
      await Promise.all(writes);
    });
    return { keys: [...outputs.keys()], work };
  }

  async function convert(
    { original, media, video, contentVersion }: RenderSource,
    admit: Admit,
  ): Promise<void> {
    assertFileSize(original, settings, 'GALLERY_MAX_VIDEO_MEGABYTES');
    const need = { bytes: memoryForVideo(media, budget.total, concurrency), long: true };
    await withScratch(async (folder) => {
      const path = join(folder, 'playable.mp4');
      const write = (file: LocalFile): Promise<void> =>
        admit(need, () => converter.writePlayable(file, path));
      const clip = video ? null : media.motionClip;
      await whileUnchanged(photos, original, () =>
        clip
          ? withCopyOfClip(photos, original, { signal, ...clip }, write)
          : withLocalCopy(photos, original, { signal }, write),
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
      if (tries === 3) throw resizerError('cache-loses-rendition');
      await make();
    }
  }

  return {
    picture(source, wanted, caller) {
      const key = renditionKey(source.contentVersion, wanted.preset, wanted.format);
      return ensure(key, async () => {
        await assertWorthTrying(source, 'picture');
        await queueOf(source).demand(key, pictureWork(source, [wanted]).work, caller);
      });
    },
    video(source) {
      const key = videoKey(source.contentVersion);
      return ensure(key, async () => {
        await assertWorthTrying(source, 'video');
        await (source.motion ? queues.clip : queues.video).demand(
          key,
          workOn(source, 'video', (_keys, admit) => convert(source, admit)),
        );
      });
    },
    async ahead(source, wanted, options) {
      const due: WantedRendition[] = [];
      for (const each of wanted) {
        const asWebp = renditionKey(source.contentVersion, each.preset, 'webp');
        if (!each.orWebp || each.format === 'webp' || !(await cache.stat(asWebp))) due.push(each);
      }
      const { keys, work } = pictureWork(source, due);
      if (keys.length > 0) await queueOf(source).ahead(keys, work, options);
    },
    videoAhead: (source) =>
      queues.video.ahead(
        [videoKey(source.contentVersion)],
        workOn(source, 'video', (_keys, admit) => convert(source, admit)),
      ),
    async placeholderFrom(rendition) {
      const admit: Admit = (need, work) => budget.use(need, work);
      return (await pictures.fromBytes(rendition, { outputs: [], withPlaceholder: true, admit })).placeholder;
    },
    async idle() {
      await Promise.all(Object.values(queues).map((queue) => queue.idle()));
    },
  };
}
