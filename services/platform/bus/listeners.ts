import { EventEmitter } from 'node:events';
import type { Log } from '../log.js';
import type { Bus } from './bus.js';

export interface Listeners {
  subscribe: Bus['subscribe'];
  deliver(topic: string, bytes: Uint8Array): void;
}

/** The subscribers of one process. One that throws disturbs neither the others nor the publisher. */
export function createListeners(log: Log): Listeners {
  const events = new EventEmitter().setMaxListeners(0);
  return {
    subscribe(topic, listener) {
      const receive = (bytes: Uint8Array): void => {
        try {
          listener(topic.decode(bytes));
        } catch (err) {
          log.error({ err, topic: topic.name }, 'event listener failed');
        }
      };
      events.on(`event ${topic.name}`, receive);
      return () => events.off(`event ${topic.name}`, receive);
    },
    deliver: (topic, bytes) => void events.emit(`event ${topic}`, bytes),
  };
}
