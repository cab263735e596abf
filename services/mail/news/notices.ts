// Keeps, for each user with notices, what they know already, and queues a notice once their news has stopped changing.
import { isDeepStrictEqual } from 'node:util';
import PQueue from 'p-queue';
import type { ListRecipientsResponse, Recipient } from '../../generated/access.js';
import { isKind } from '../../platform/errors.js';
import { packIds, unpackIds } from '../../platform/ids.js';
import { CATALOG, REVIEW } from '../../platform/rpc/contracts.js';
import { mailError } from '../error-codes.js';
import type { MailParts } from '../parts.js';
import { Records } from '../store/records.js';
import { type AlertMarks, type Alerts, newAlerts } from './admin-alerts.js';
import { type Albums, followAlbums } from './albums.js';
import { noteLook, wasOff } from './last-look.js';
import { newPhotos, type PhotoGroup } from './new-photos.js';

const SCANS_READ = 100;

interface Subscription extends AlertMarks {
  /** When this is no longer the user's, the subscription starts again from what they see then. */
  period: string;
  /** The photos that they have been told of, or could see at the start, as packed ids. */
  known: string;
  /** The `summary` of their news at the last look, and since when it has been that. */
  pending: string;
  pendingSince: number;
}

export interface News {
  /** Empty when there is no news. For photos, their packed ids. */
  summary: string;
  groups: PhotoGroup[];
  /** For an admin, in place of photos: they put the photos there. */
  alerts?: Alerts;
}

const NOTHING_KNOWN = { known: '', reviewAt: 0, scanId: 0, pending: '', pendingSince: 0 };

function periodOf({ noticesRevision, admin }: Recipient, transferRevision: number): string {
  return [transferRevision, noticesRevision, admin ? 'admin' : 'user'].join(' ');
}

function afterTelling(old: Subscription, { summary, alerts }: News): Subscription {
  const told = alerts?.marks ?? { known: packIds(unpackIds(`${old.known},${summary}`)) };
  return { ...old, ...told, pending: '' };
}

/** Takes as known all that has come since the last look. What was pending then still is. */
function withoutBacklog(old: Subscription, { groups }: News): Subscription {
  const pending = new Set(unpackIds(old.pending));
  const backlog = groups.flatMap(({ photoIds }) => photoIds).filter((id) => !pending.has(id));
  return { ...old, known: packIds([...unpackIds(old.known), ...backlog]) };
}

export class Notices {
  readonly #parts: MailParts;
  readonly #subscriptions: Records<Subscription>;
  readonly #albums: () => Promise<Albums>;
  readonly #looks = new PQueue({ concurrency: 1 });
  /** For each user who had no news, the revisions at which that was so. */
  readonly #upToDate = new Map<number, string>();

  constructor(parts: MailParts) {
    this.#parts = parts;
    this.#subscriptions = new Records(parts.store, 'subscription');
    this.#albums = followAlbums(parts.peers.client(CATALOG));
  }

  /** Looks at every subscriber. Any replica may, at any time. */
  look(): Promise<void> {
    return this.#looks.add(async () => {
      const { access, store, peers } = this.#parts;
      const list = await access.ListRecipients({});
      const subscribers = list.recipients.filter(({ notices }) => notices);
      const off = await wasOff(store);
      const { revision } = await peers.client(CATALOG).GetRevision({});
      for (const recipient of subscribers) {
        const revisions = `${list.revision} ${revision}`;
        // A scan can fail without moving either revision.
        if (!recipient.admin && this.#upToDate.get(recipient.id) === revisions) continue;
        try {
          if (!(await this.#lookAt(recipient, list, off))) this.#upToDate.set(recipient.id, revisions);
        } catch (error) {
          if (!isKind(error, 'not-found')) throw error;
        }
      }
      await noteLook(store);
    });
  }

  /** Looks at one user now, which starts their subscription if that is new. */
  start(user: string): Promise<void> {
    return this.#looks.add(async () => {
      const list = await this.#parts.access.ListRecipients({});
      const recipient = list.recipients.find(({ name, notices }) => notices && name === user);
      if (recipient) await this.#lookAt(recipient, list, await wasOff(this.#parts.store));
    });
  }

  /** A user's news as it is now, if that is still the news that had gone quiet. */
  async settledNews(recipient: Recipient, transferRevision: number): Promise<News | undefined> {
    const subscription = await this.#subscriptions.get(String(recipient.id));
    if (!recipient.notices || subscription?.period !== periodOf(recipient, transferRevision))
      return undefined;
    const news = await this.#newsOf(recipient, subscription);
    return this.#isSettled(subscription, news) ? news : undefined;
  }

  async markTold(recipient: Recipient, transferRevision: number, news: News): Promise<void> {
    await this.#subscriptions.update(String(recipient.id), (old) =>
      old?.period === periodOf(recipient, transferRevision) ? afterTelling(old, news) : undefined,
    );
  }

  /** Drops the subscriptions of those who no longer get notices. */
  async dropEnded(): Promise<void> {
    // Read first: one that begins in between is then not among those that may go.
    const before = await this.#subscriptions.all();
    const { recipients } = await this.#parts.access.ListRecipients({});
    const kept = new Set(recipients.filter(({ notices }) => notices).map(({ id }) => id));
    await this.#subscriptions.removeWhere(
      ({ period }, key) => before.get(key)?.period === period && !kept.has(Number(key)),
    );
  }

  #isSettled({ pending, pendingSince }: Subscription, { summary }: News): boolean {
    const delayMs = this.#parts.settings.GALLERY_NOTICE_DELAY_SECONDS * 1000;
    return summary !== '' && summary === pending && Date.now() - pendingSince >= delayMs;
  }

  /** Says whether the user may have news. */
  async #lookAt(
    recipient: Recipient,
    { transferRevision }: ListRecipientsResponse,
    off: boolean,
  ): Promise<boolean> {
    const [key, period] = [String(recipient.id), periodOf(recipient, transferRevision)];
    const stored = await this.#subscriptions.get(key);
    const old = stored?.period === period ? stored : { ...NOTHING_KNOWN, period };
    const news = await this.#newsOf(recipient, old);

    let next: Subscription | undefined;
    if (old !== stored) next = afterTelling(old, news);
    else if (off && !news.alerts) next = withoutBacklog(old, news);
    else if (news.summary !== old.pending) next = { ...old, pending: news.summary, pendingSince: Date.now() };
    if (next) {
      // If another replica has written meanwhile, this news may have been told already.
      await this.#subscriptions.update(key, (now) => (isDeepStrictEqual(now, stored) ? next : undefined));
    } else if (this.#isSettled(old, news)) {
      await this.#parts.outbox.add({ kind: 'notice', userId: recipient.id, transferRevision, language: '' });
    }
    return next !== undefined || news.summary !== '';
  }

  async #newsOf({ id: userId, admin }: Recipient, told: Subscription): Promise<News> {
    const { peers, access } = this.#parts;
    if (admin) {
      const { scans } = await peers.client(CATALOG).ListScans({ limit: SCANS_READ });
      const alerts = newAlerts((await peers.client(REVIEW).ListReviews({})).reviews, scans, told);
      const parts = [alerts.waiting > 0 && `review ${alerts.marks.reviewAt}`, alerts.scan?.state];
      return { summary: parts.filter(Boolean).join(), groups: [], alerts };
    }
    // Access is asked last, since a scan gives a copy of a hidden photo its policy first and adds it second.
    const albums = await this.#albums();
    const { scope, catalogRevision } = await access.GetRecipientScope({ userId });
    if (albums.revision < catalogRevision) throw mailError('mail-catalog-behind');
    const groups = newPhotos(albums.all, scope, new Set(unpackIds(told.known)));
    return { summary: packIds(groups.flatMap(({ photoIds }) => photoIds)), groups };
  }
}
