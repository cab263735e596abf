import { z } from 'zod';
import { type ErrorKind, GalleryError } from '../platform/errors.js';
import { dataFolderOf, demoFolderOf, findRunning } from './data-folder.js';
import { cliError } from './error-codes.js';
import { clientSettings, readSettings } from './settings.js';

const KINDS: Record<number, ErrorKind> = { 404: 'not-found', 409: 'conflict' };

const problem = z.object({
  detail: z.string(),
  code: z.string().default(''),
  parameters: z.record(z.string(), z.string()).default({}),
});

/** The JSON API of a running gallery. A refusal is a GalleryError with the gallery's own sentence. */
export interface ApiClient {
  /** `path` comes after /api/v1. */
  fetch(path: string, init?: RequestInit): Promise<Response>;
  json<T>(method: string, path: string, answer: z.ZodType<T>, body?: unknown): Promise<T>;
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function findGallery(data: string | undefined): { url: string; token: string } {
  const settings = readSettings(clientSettings, { GALLERY_DATA: data });
  const url = settings.GALLERY_API_URL ?? settings.GALLERY_URL;
  const token = settings.GALLERY_API_TOKEN;
  if (url && token && data === undefined) return { url: url.href.replace(/\/$/, ''), token };
  const folder = dataFolderOf(settings);
  // After a crash the file stays, and its token must not go to whatever has the port now.
  const running = [folder, demoFolderOf(folder)]
    .map(findRunning)
    .find((found) => found && isAlive(found.pid));
  if (running) return running;
  throw cliError('no-gallery-running', { folder });
}

/** `data` is the --data flag. */
export function connectToGallery(data: string | undefined): ApiClient {
  const { url, token } = findGallery(data);
  return createApiClient(url, token);
}

export function createApiClient(url: string, token: string): ApiClient {
  async function send(path: string, init: RequestInit = {}): Promise<Response> {
    const headers = new Headers(init.headers);
    headers.set('Authorization', `Bearer ${token}`);
    const response = await fetch(`${url}/api/v1${path}`, { ...init, headers }).catch((cause: unknown) => {
      throw cliError('gallery-unreachable', { url, cause });
    });
    if (response.ok) return response;
    const refusal = problem.safeParse(await response.json().catch(() => undefined));
    const { status } = response;
    const kind = status >= 500 ? 'unavailable' : (KINDS[status] ?? 'invalid');
    if (!refusal.success) throw new GalleryError(kind, cliError('answer-unexpected', { url, status }));
    const { code, parameters, detail } = refusal.data;
    throw new GalleryError(kind, { code, parameters, message: detail });
  }

  return {
    fetch: send,
    async json(method, path, answer, body) {
      const headers = { 'Content-Type': 'application/json' };
      const response = await send(path, { method, headers, body: JSON.stringify(body) });
      return answer.parse(await response.json());
    },
  };
}
