/** A signed address is good for five minutes at the least. */
const SURELY_GOOD_MS = 4 * 60_000;

/** Only GET is redirected, and one byte is enough to see it. */
async function isRedirected(url: string): Promise<boolean> {
  const init = { headers: { Range: 'bytes=0-0' }, redirect: 'manual', cache: 'no-store' } as const;
  return (await fetch(url, init).catch(() => undefined))?.type === 'opaqueredirect';
}

/** Has the player ask the gallery again, and go on from where it was. */
export function reload(video: HTMLVideoElement): void {
  const { currentTime, playbackRate } = video;
  // A paused player would otherwise fetch nothing, and show its poster.
  video.preload = 'auto';
  video.load();
  video.playbackRate = playbackRate;
  if (currentTime > 0) video.currentTime = currentTime;
}

/**
 * With the `redirect` delivery a player keeps the signed address that it was sent to, and retries it for half a
 * minute once it has expired. So a player that needs bytes from an old address asks the gallery for a new one,
 * which checks the viewer's access again. Gives a function that does so after an error, and says whether it did.
 */
export function renewAddressWhenOld(video: HTMLVideoElement, wanted: () => boolean): () => Promise<boolean> {
  // The wall clock, since the page's own stops while a phone sleeps.
  let loadedAt = video.readyState === video.HAVE_NOTHING ? Infinity : Date.now();
  let playing = !video.paused;
  let renewing: Promise<boolean> | undefined;

  async function renew(): Promise<boolean> {
    // One try for each address, or a video that is damaged would be loaded for ever.
    loadedAt = Date.now();
    if (!(await isRedirected(video.src)) || !wanted()) return false;
    const resume = playing;
    reload(video);
    if (resume) video.play().catch(() => undefined);
    return true;
  }

  function renewIfOld(): Promise<boolean> {
    if (Date.now() - loadedAt > SURELY_GOOD_MS) renewing ??= renew().finally(() => (renewing = undefined));
    return renewing ?? Promise.resolve(false);
  }

  video.addEventListener('loadedmetadata', () => (loadedAt = Date.now()));
  video.addEventListener('play', () => (playing = true));
  // A browser also pauses a player that has failed.
  video.addEventListener('pause', () => (playing &&= video.error !== null));
  for (const type of ['waiting', 'seeking', 'stalled']) video.addEventListener(type, () => void renewIfOld());
  return renewIfOld;
}
