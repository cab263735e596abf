import { required } from './elements.js';
import { reload, renewAddressWhenOld } from './player-address.js';

const EXPLAIN_AFTER_MS = 3000;
const RETRY_MS = 2000;

/** Whether the gallery is still converting it, has it, or cannot give it. A player's error does not say. */
async function stateOf(url: string): Promise<'preparing' | 'ready' | 'failed'> {
  const answer = await fetch(url, { method: 'HEAD', redirect: 'manual' }).catch(() => undefined);
  if (answer?.status === 503) return 'preparing';
  return answer?.ok || answer?.type === 'opaqueredirect' ? 'ready' : 'failed';
}

/**
 * A video is converted when it is first played, which can outlast a request. This says so over the player, and
 * tries again for as long as the video is `wanted`.
 */
export function addPlayerStatus(video: HTMLVideoElement, wanted: () => boolean): void {
  const { videoWait = '', videoError = '' } = required(document, '#lightbox').dataset;
  const status = Object.assign(document.createElement('p'), { className: 'player-status' });
  status.setAttribute('role', 'status');
  video.after(status);
  const renewAddress = renewAddressWhenOld(video, wanted);
  let timer = 0;
  /** One that was ready and still failed is not this browser's kind, and would fail for ever. */
  let wasReady = false;

  function say(text: string): void {
    clearTimeout(timer);
    status.textContent = text;
  }

  async function recover(): Promise<void> {
    if (await renewAddress()) return;
    say(videoWait);
    const state = await stateOf(video.src);
    if (!wanted()) return;
    if (state === 'preparing') timer = setTimeout(() => void recover(), RETRY_MS);
    else if (state === 'failed' || wasReady) say(videoError);
    else {
      wasReady = true;
      reload(video);
      video.play().catch(() => say(''));
    }
  }

  video.addEventListener('play', () => {
    if (video.readyState === video.HAVE_NOTHING) timer = setTimeout(() => say(videoWait), EXPLAIN_AFTER_MS);
  });
  video.addEventListener('loadedmetadata', () => say(''));
  video.addEventListener('playing', () => say(''));
  video.addEventListener('error', () => void recover());
}
