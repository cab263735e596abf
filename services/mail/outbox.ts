// The mails that are still to be sent. A job holds no address, text or link: those are looked up and made
// at the moment of sending. So the outbox can neither sign anybody in nor tell what is no longer true.
import { randomUUID } from 'node:crypto';
import { DAY_MS } from '../platform/time.js';
import { Records } from './store/records.js';
import type { MailStore } from './store/store.js';

export type JobKind = 'sign-in' | 'invitation' | 'notice';

export interface Job {
  id: string;
  kind: JobKind;
  userId: number;
  /** Access's, when it was queued. After a restore the id may be another user's. */
  transferRevision: number;
  /** For a user whose own is not known. */
  language: string;
  queuedAt: number;
  /** When it may next be tried. The replica that tries it keeps moving this on, which holds the others off. */
  dueAt: number;
  /** Names the try that is under way. */
  claim?: string;
  attempts: number;
  failure: string;
}

export interface Claim {
  /** False if another replica has taken the job over. */
  renew(): Promise<boolean>;
  finish(): Promise<void>;
  /** Notes the failure. The job is tried again after a pause, unless that is `final`. */
  fail(failure: string, final: boolean): Promise<void>;
}

export const CLAIM_MS = 30_000;
const LONGEST_PAUSE_MS = 300_000;
const FEWEST_ATTEMPTS = 12;
const FAILURES_KEPT_MS = 30 * DAY_MS;
/** Whoever asked for a sign-in link has stopped waiting long before a relative minds a late notice. */
const LIFE_MS: Record<JobKind, number> = { 'sign-in': 3_600_000, invitation: 7 * DAY_MS, notice: 7 * DAY_MS };

/** A user has at most one job of a kind, so two replicas that find the same news queue one mail. */
const keyOf = ({ kind, userId }: Pick<Job, 'kind' | 'userId'>): string => `${kind} ${userId}`;

/** Age alone is not enough: a laptop that wakes after a week has no network for its first tries. */
export function isOverdue({ kind, queuedAt, attempts }: Job): boolean {
  return attempts >= FEWEST_ATTEMPTS && Date.now() - queuedAt > LIFE_MS[kind];
}

export class Outbox {
  readonly #jobs: Records<Job>;
  /** Those that were given up: the last one of each user and kind. */
  readonly #failures: Records<Job>;
  readonly #wake: () => void;

  constructor(store: MailStore, wake: () => void) {
    this.#jobs = new Records(store, 'job');
    this.#failures = new Records(store, 'failure');
    this.#wake = wake;
  }

  async add(wanted: Pick<Job, 'kind' | 'userId' | 'transferRevision' | 'language'>): Promise<void> {
    const job = { ...wanted, id: randomUUID(), queuedAt: Date.now(), dueAt: 0, attempts: 0, failure: '' };
    // Someone who asks again is owed a mail that starts after they asked, so that replaces the job.
    const added = await this.#jobs.update(keyOf(job), (old) =>
      old && job.kind === 'notice' ? undefined : job,
    );
    if (added) this.#wake();
  }

  async waiting(): Promise<Job[]> {
    return [...(await this.#jobs.all()).values()];
  }

  async givenUp(): Promise<Job[]> {
    return [...(await this.#failures.all()).values()];
  }

  /** Of the replicas that ask for a job that is due, one gets it. */
  async claim(job: Job): Promise<Claim | undefined> {
    const [key, claim] = [keyOf(job), randomUUID()];
    const held = (old: Job): Job => ({ ...old, claim, dueAt: Date.now() + CLAIM_MS });
    const isFree = (old: Job): boolean => old.id === job.id && old.dueAt <= Date.now();
    if (!(await this.#jobs.update(key, (old) => (old && isFree(old) ? held(old) : undefined))))
      return undefined;

    const change = (decide: (old: Job) => Job | null): Promise<boolean> =>
      this.#jobs.update(key, (old) => (old?.claim === claim ? decide(old) : undefined));
    return {
      renew: () => change(held),
      finish: async () => void (await change(() => null)),
      fail: async (failure, final) => {
        const failed = { ...job, claim: undefined, attempts: job.attempts + 1, failure };
        const dueAt = Date.now() + Math.min(1000 * 1.5 ** job.attempts, LONGEST_PAUSE_MS);
        if (final) await this.#failures.update(key, () => failed);
        await change(() => (final ? null : { ...failed, dueAt }));
      },
    };
  }

  async retryNow(): Promise<void> {
    for (const job of await this.waiting()) {
      await this.#jobs.update(keyOf(job), (old) => (old && !old.claim ? { ...old, dueAt: 0 } : undefined));
    }
    this.#wake();
  }

  /** Forgets the failures that are old, and those that `isVoid` names. */
  forgetFailures(isVoid: (job: Job) => boolean): Promise<void> {
    return this.#failures.removeWhere((job) => isVoid(job) || Date.now() - job.queuedAt > FAILURES_KEPT_MS);
  }
}
