import { isKind } from '../../platform/errors.js';

/** Short enough for the overview to open while a service is down, and long enough for ffmpeg's first start. */
const STATUS_DEADLINE_MS = 5000;

interface HasStatus {
  GetStatus(request: Record<string, never>, options: { deadlineMs: number }): Promise<{ warnings: string[] }>;
}

/** What a service has to tell the admin, or `ifSilent` when it does not answer. */
export async function warningsOf(service: HasStatus, ifSilent: string): Promise<string[]> {
  try {
    return (await service.GetStatus({}, { deadlineMs: STATUS_DEADLINE_MS })).warnings;
  } catch (error) {
    if (!isKind(error, 'unavailable', 'busy')) throw error;
    return [ifSilent];
  }
}
