import type { EstimateTimeRequest, EstimateTimeResponseInit } from '../generated/resizer.js';

/** Albums are gone through twice: for their tiles, and then for the large views that were left. */
export type Pass = 'tiles' | 'large';

/** With fewer photos done than this, the start of the decoders is most of the time. */
const ENOUGH_PHOTOS = 8;
/** Each photo makes the earlier ones count this much less, so that the pace follows the last few thousand. */
const FADING = 0.9995;

/** How fast this resizer gets through photos ahead of time. */
export interface Pace {
  /** Runs an album's pass, which calls `done` after each photo with the `performance.now()` of its start. */
  follow<T>(
    pass: Pass,
    work: (done: (startedAt: number, largeLeft: boolean) => void) => Promise<T>,
  ): Promise<T>;
  estimate(waiting: EstimateTimeRequest): EstimateTimeResponseInit;
}

export function createPace(): Pace {
  // The catalog counts whole albums, so `inHand` are photos that it still takes for waiting.
  const tallies = {
    tiles: { photos: 0, seconds: 0, largeLeft: 0, inHand: 0 },
    large: { photos: 0, seconds: 0, largeLeft: 0, inHand: 0 },
  };
  let lastDoneAt = 0;

  function secondsAPhoto(pass: Pass): number | undefined {
    const { photos, seconds } = tallies[pass];
    return photos < ENOUGH_PHOTOS ? undefined : seconds / photos;
  }

  return {
    async follow(pass, work) {
      const tally = tallies[pass];
      let done = 0;
      try {
        return await work((startedAt, largeLeft) => {
          const now = performance.now();
          // Photos are rendered side by side, and no moment is counted twice.
          tally.seconds = tally.seconds * FADING + (now - Math.max(startedAt, lastDoneAt)) / 1000;
          tally.photos = tally.photos * FADING + 1;
          tally.largeLeft = tally.largeLeft * FADING + Number(largeLeft);
          tally.inHand += 1;
          done += 1;
          lastDoneAt = now;
        });
      } finally {
        tally.inHand -= done;
      }
    },
    estimate({ photosWaiting, photosWithoutTiles }) {
      const { tiles, large } = tallies;
      const aTile = secondsAPhoto('tiles');
      // Until one has been timed, a large view is taken to cost as much as a photo's tiles.
      const aLarge = secondsAPhoto('large') ?? (aTile && (aTile * tiles.largeLeft) / tiles.photos);
      if (aLarge === undefined || (aTile === undefined && photosWithoutTiles > 0)) return {};
      const forTiles = Math.max(0, photosWithoutTiles - tiles.inHand) * (aTile ?? 0);
      const forLarge = Math.max(0, photosWaiting - large.inHand) * aLarge;
      return { tileSeconds: Math.ceil(forTiles), seconds: Math.ceil(forTiles + forLarge) };
    },
  };
}
