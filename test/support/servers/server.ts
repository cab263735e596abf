import { spawn } from 'node:child_process';
import { removeFolder } from '../files.js';
import { launch } from '../processes.js';

/** Kills a process group when this process ends, however it ends: the pipe then closes. */
function tieToThisProcess(running) {
  const guard = spawn('sh', ['-c', `read _ || kill -9 -${running.child.pid}`], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  guard.stdin.on('error', () => undefined).unref();
  guard.unref();
  void running.exited.then(() => guard.stdin.end('\n'));
}

/**
 * A server in a process group of its own, which can be killed, frozen and started again with the same arguments.
 * `ready` is polled after each start. `stop` also removes `folder`.
 */
export function createServerProcess({ command, args, env, cwd, ready, folder }) {
  let running;
  let earlierOutput = '';

  function signal(name) {
    try {
      if (running?.child.pid && !running.ended) process.kill(-running.child.pid, name);
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  }

  const server = {
    pid: () => running?.child.pid,
    isRunning: () => running?.ended === false,
    /** Everything that it has printed, over all its starts. */
    logs: () => earlierOutput + (running?.output ?? ''),
    /** Starts it unless it runs, and does not wait. */
    launch() {
      if (server.isRunning()) return;
      earlierOutput = server.logs();
      running = launch(command, args, { env, cwd, detached: true });
      // As in a container, what it started ends with it.
      running.child.once('exit', () => signal('SIGKILL'));
      if (running.child.pid) tieToThisProcess(running);
    },
    async start() {
      server.launch();
      await running.until('it was ready', ready, 110_000);
    },
    /** Any other signal than SIGKILL goes to the main process alone, as Kubernetes sends it. */
    async kill(name = 'SIGKILL') {
      if (name === 'SIGKILL') signal(name);
      else running?.child.kill(name);
      return running?.exited;
    },
    freeze: () => signal('SIGSTOP'),
    thaw: () => signal('SIGCONT'),
    async restart(name = 'SIGKILL') {
      await server.kill(name);
      await server.start();
    },
    async stop() {
      await server.kill();
      if (folder) removeFolder(folder);
    },
  };
  return server;
}

export async function startServer(options) {
  const server = createServerProcess(options);
  try {
    await server.start();
  } catch (error) {
    await server.stop();
    throw error;
  }
  return server;
}
