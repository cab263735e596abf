import { spawn } from 'node:child_process';
import { packageFile } from '../../services/platform/package-files.js';
import { until } from './wait.js';

/** Starts a program and collects what it prints. It gets none of the developer's own GALLERY_ settings. */
export function launch(command, args, { env = {}, ...options } = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('GALLERY_'));
  const child = spawn(command, args, {
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    ...options,
  });
  const running = {
    child,
    stdout: '',
    /** Both streams. */
    output: '',
    ended: false,
    /** Resolves to the exit status. */
    exited: new Promise((resolve) => {
      child.on('error', (error) => (running.output += String(error)));
      child.on('close', (status) => {
        running.ended = true;
        resolve(status);
      });
    }),
    /** Waits for a condition, and fails at once, with the output, if the program ends first. */
    async until(what, check, timeoutMs) {
      const result = await until(what, async () => running.ended || (await check()), timeoutMs).catch(
        (error) => {
          throw new Error(`${error.message}\n${running.output}`);
        },
      );
      if (running.ended) throw new Error(`${command} ended before ${what}:\n${running.output}`);
      return result;
    },
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return running.exited;
    },
  };
  child.stdout.setEncoding('utf8').on('data', (text) => {
    running.stdout += text;
    running.output += text;
  });
  child.stderr.setEncoding('utf8').on('data', (text) => (running.output += text));
  return running;
}

export function launchVitrine(args, options = {}) {
  return launch(process.execPath, [packageFile('dist/cli/main.js'), ...args], options);
}

/** Waits for the end of what `launch` started. */
export async function outcomeOf(running) {
  const status = await running.exited;
  return { status, stdout: running.stdout, output: running.output };
}

/** Runs a command to its end. */
export function vitrine(args, options = {}) {
  return outcomeOf(launchVitrine(args, { timeout: 100_000, ...options }));
}
