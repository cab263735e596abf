import { fingerprintOf } from '../../../services/media/originals.js';
import { loadSettings } from '../../../services/platform/settings/load.js';
import { createDecoderPool } from '../../../services/resizer/decoder/pool.js';
import { DECODER_BYTES, memoryBudgetOf } from '../../../services/resizer/limits.js';
import { createMemoryBudget } from '../../../services/resizer/memory-budget.js';
import { createPictureMaker } from '../../../services/resizer/pictures.js';
import { resizerSettings } from '../../../services/resizer/settings.js';
import { createConverter } from '../../../services/resizer/video/converter.js';
import { useReader } from './read.js';

export const fit = (width, height, format = 'png', animated = false) => ({
  preset: { width, height, crop: false },
  format,
  animated,
});
export const crop = (width, height, format = 'png') => ({
  preset: { width, height, crop: true },
  format,
  animated: false,
});

/** Gives tests the way from a file's bytes to its renditions, through real decoder processes. */
export function useRendering() {
  const { read, storage } = useReader();
  const { signal } = new AbortController();
  const decoders = createDecoderPool(100);
  const converter = createConverter(loadSettings(resizerSettings, {}), 1, signal);
  afterAll(() => decoders.stop());

  async function scanned(bytes, key = 'file.bin') {
    const media = await read(bytes, key);
    const { size, version } = await storage.stat(key);
    const original = { key, size, storageVersion: version, fingerprint: fingerprintOf(size, bytes) };
    return { photoId: 1, original, media, video: media.kind === 'MEDIA_KIND_VIDEO' };
  }

  async function make(subject, outputs, { env = {}, ...tools } = {}) {
    const settings = loadSettings(resizerSettings, env);
    const budget = createMemoryBudget(memoryBudgetOf(settings), () => undefined);
    const pictures = createPictureMaker({
      settings,
      photos: storage,
      decoders,
      converter,
      maxBytes: budget.total - DECODER_BYTES,
      signal,
      ...tools,
    });
    return (await pictures.fromOriginal(subject, { outputs, admit: budget.use })).renditions;
  }

  return {
    storage,
    converter,
    scanned,
    make,
    render: async (bytes, output = fit(200, 200), options = {}) =>
      (await make(await scanned(bytes), [output], options))[0],
  };
}
