import { mkdirSync } from 'node:fs';
import { launch, outcomeOf } from '../processes.js';
import { answersOk, isListening } from '../servers/ports.js';
import { createServerProcess } from '../servers/server.js';
import { portOf } from './chart.js';
import { commandOf, fillVolumes } from './container.js';

/** Runs a container to its end. */
export async function runContainer(container, place) {
  const { command, args, ...options } = commandOf(container, place);
  return outcomeOf(launch(command, args, options));
}

/**
 * A pod's containers as processes. `place` has its `spec`, `ip` and `folder`, the `chart` and the `network`.
 * Nothing restarts a pod but the test.
 */
export function createPod(component, place) {
  const { spec, ip, folder } = place;
  mkdirSync(folder, { recursive: true });
  fillVolumes(place);
  const url = (port) => `http://${ip}:${portOf(spec, port)}`;

  async function passes(probe) {
    if (probe?.httpGet) return answersOk(url(probe.httpGet.port) + probe.httpGet.path).catch(() => false);
    return !probe || isListening(portOf(spec, probe.tcpSocket.port), ip);
  }

  const commands = spec.containers.map((container) => commandOf(container, place));
  const processes = spec.containers.map(({ startupProbe, readinessProbe }, index) =>
    createServerProcess({
      ...commands[index],
      ready: async () => (await passes(startupProbe)) && passes(readinessProbe),
    }),
  );
  const each = (action) => Promise.all(processes.map(action));
  const [main] = spec.containers;

  const pod = {
    component,
    ip,
    folder,
    /** The address of a port, by its name in the chart. */
    url,
    env: commands[0].env,
    pid: processes[0].pid,
    isRunning: processes[0].isRunning,
    isAlive: () => passes(main.livenessProbe),
    isReady: () => passes(main.readinessProbe),
    logs: () => processes.map((process) => process.logs()).join(''),
    metrics: async () => (await fetch(`${url('ops')}/metrics`)).text(),
    /** Runs `vitrine ARGS`, as `kubectl exec` would. */
    exec: (args) => runContainer({ ...main, args }, place),
    /** Resolves when the pod is ready. */
    async start() {
      for (const container of pod.isRunning() ? [] : (spec.initContainers ?? [])) {
        const { status, output } = await runContainer(container, place);
        if (status !== 0) throw new Error(`${container.name} of ${component} failed:\n${output}`);
      }
      await each((process) => process.start());
    },
    /** With SIGTERM, it ends as Kubernetes ends it: the hook, and then the image's stop signal. */
    async kill(signal = 'SIGKILL') {
      const [hook, ...args] = main.lifecycle?.preStop.exec.command ?? [];
      if (hook && signal === 'SIGTERM') await launch(hook, args).exited;
      const own = ({ image }) => (signal === 'SIGTERM' && image.includes('/nginxinc/') ? 'SIGQUIT' : signal);
      return (await each((process, index) => process.kill(own(spec.containers[index]))))[0];
    },
    freeze: () => processes.forEach((process) => process.freeze()),
    thaw: () => processes.forEach((process) => process.thaw()),
    async restart(signal = 'SIGKILL') {
      await pod.kill(signal);
      await pod.start();
    },
  };
  return pod;
}
