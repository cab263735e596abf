import { z } from 'zod';
import { isKind } from '../../platform/errors.js';
import { type CodedMessage, uncoded } from '../../platform/messages.js';
import { coded } from './fields.js';

/** Short enough for the overview to open while a service is down, and long enough for ffmpeg's first start. */
const STATUS_DEADLINE_MS = 5000;

export const warningFields = {
  warnings: z.array(z.string()),
  codedWarnings: z.array(z.object({ message: z.string(), ...coded })).describe('The same, with their codes.'),
};

interface Warnings {
  warnings: string[];
  codedWarnings: CodedMessage[];
}

interface HasStatus {
  GetStatus(request: Record<string, never>, options: { deadlineMs: number }): Promise<Warnings>;
}

/** What a service has to tell the admin, or `ifSilent` when it does not answer. */
export async function warningsOf(service: HasStatus, ifSilent: CodedMessage): Promise<Warnings> {
  try {
    const { warnings, codedWarnings } = await service.GetStatus({}, { deadlineMs: STATUS_DEADLINE_MS });
    // An earlier release sends only the sentences.
    return { warnings, codedWarnings: codedWarnings.length > 0 ? codedWarnings : warnings.map(uncoded) };
  } catch (error) {
    if (!isKind(error, 'unavailable', 'busy')) throw error;
    return { warnings: [ifSilent.message], codedWarnings: [ifSilent] };
  }
}
