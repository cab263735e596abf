import { type DestinationStream, type Logger, pino } from 'pino';
import { messageOf } from './errors.js';
import { currentRequestId } from './request-id.js';
import { withoutPasswords } from './secrets.js';
import { choice, type SettingsOf } from './settings/setting.js';

export type Log = Logger;

export const logSettings = {
  GALLERY_LOG_LEVEL: choice(
    ['debug', 'info', 'warn', 'error', 'silent'],
    'The least that is logged. Unset: `warn` for `vitrine serve`, `info` for `vitrine service`.',
  ),
};

interface LoggedError {
  message: string;
  stack?: string;
  cause?: LoggedError;
}

/** Drivers hang requests and credentials on their errors, so only the text is kept, less passwords in URLs. */
function describe(error: unknown, depth = 0): LoggedError {
  const { stack, cause } = Object(error) as Partial<Error>;
  return {
    message: withoutPasswords(messageOf(error)),
    stack: stack && withoutPasswords(stack),
    cause: cause === undefined || depth > 3 ? undefined : describe(cause, depth + 1),
  };
}

/** JSON lines on standard error. Pass an error as `err`. */
export function createLog(
  settings: SettingsOf<typeof logSettings>,
  defaultLevel: 'info' | 'warn',
  destination: DestinationStream = process.stderr,
): Log {
  return pino(
    {
      level: settings.GALLERY_LOG_LEVEL ?? defaultLevel,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: (error: unknown) => describe(error) },
      mixin: () => ({ requestId: currentRequestId() }),
    },
    destination,
  );
}
