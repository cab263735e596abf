import type { DeletedUser } from '../../generated/access.js';
import {
  erasedName,
  getsMail,
  type UserGroup,
  type AccessLink,
  type NodeTarget,
  type TreePlace,
  type Policy,
  type Review,
  SCAN_ACTOR,
  type Target,
  TARGETS,
  type Transfer,
  type User,
} from '../model.js';
import { allowsNobody } from '../rules.js';
import { type Change, type EntryDraft, policyChanges } from './entry.js';

/** Records by id and by one unique key. */
class Table<T extends { id: number }> {
  readonly #byId = new Map<number, T>();
  readonly #byKey = new Map<string, T>();
  readonly #keyOf: (record: T) => string;

  constructor(keyOf: (record: T) => string) {
    this.#keyOf = keyOf;
  }

  get(id: number): T | undefined {
    return this.#byId.get(id);
  }

  find(key: string): T | undefined {
    return this.#byKey.get(key.normalize());
  }

  all(): T[] {
    return [...this.#byId.values()];
  }

  put(record: T): void {
    this.delete(record.id);
    this.#byId.set(record.id, record);
    this.#byKey.set(this.#keyOf(record).normalize(), record);
  }

  clear(): void {
    this.#byId.clear();
    this.#byKey.clear();
  }

  delete(id: number): void {
    const record = this.#byId.get(id);
    if (record) this.#byKey.delete(this.#keyOf(record).normalize());
    this.#byId.delete(id);
  }
}

function byTarget<T>(make: () => T): Record<Target, T> {
  return { TARGET_COLLECTION: make(), TARGET_ALBUM: make(), TARGET_PHOTO: make() };
}

const getsNotices = (user: User | undefined): boolean => user?.notices === true && getsMail(user);

/** The result of applying every entry of the journal. Only the journal changes it, a whole entry at a time. */
export class State {
  revision = 0;
  /** Users, groups and links take their ids from this one counter. */
  nextId = 1;
  readonly users = new Table<User>(({ name }) => name);
  readonly groups = new Table<UserGroup>(({ name }) => name);
  readonly links = new Table<AccessLink>(({ tokenHash }) => tokenHash);
  /** Equal policies are one object, so they can be compared and grouped by identity. */
  readonly policies = byTarget(() => new Map<number, Policy>());
  readonly policyRevisions = byTarget(() => new Map<number, number>());
  /** Where each collection and album is in the tree. */
  readonly places: Record<NodeTarget, Map<number, TreePlace>> = {
    TARGET_COLLECTION: new Map(),
    TARGET_ALBUM: new Map(),
  };
  /** For each hidden photo that had another policy before: that policy, for Show to give back. */
  readonly beforeHiding = new Map<number, { policy: Policy; hiddenAlone: boolean }>();
  /** What waits for an admin. */
  readonly reviews = byTarget(() => new Map<number, Review>());
  /** Those whose policy, lack of one or review an admin has decided on. A scan leaves such a choice alone. */
  readonly chosenByAdmin = byTarget(() => new Set<number>());
  /** Of every user and group that there has been, for the history. */
  readonly pastNames = new Map<number, string>();
  /** Those who have not been erased, in the order of their deletion. */
  readonly deletedUsers = new Map<number, DeletedUser>();
  readonly erasedUserIds = new Set<number>();
  /** The users whose erasure has begun, and whose names may still be stored. */
  readonly unfinishedErasures = new Set<number>();
  /** The revision at which the last restore began. The entries before it no longer count for anything. */
  resetRevision = 0;
  /** For each user, the revision at which they last began or ceased to get notices. */
  readonly noticesRevisions = new Map<number, number>();
  readonly endedSessions = new Set<string>();
  /** The revisions that the history shows, oldest first. */
  readonly decisions: number[] = [];
  /** The import or restore that is under way. */
  transfer: Transfer | undefined;
  /** Before this revision, an album's or a photo's id may have meant another. */
  transferRevision = 0;
  /** The catalog's revision from which ids mean what they do now. */
  catalogRevision = 0;
  /** The revision of the last import. */
  importRevision = 0;
  readonly #distinctPolicies = new Map<string, Policy>();

  apply(entry: EntryDraft): void {
    this.revision += 1;
    if (entry.action) this.decisions.push(this.revision);
    if (entry.action === 'ACTION_IMPORT') this.importRevision = this.revision;
    const byScan = !entry.actor?.user && entry.actor?.label === SCAN_ACTOR.label;
    const isChoice = !byScan && entry.action !== 'ACTION_FORGET';
    this.#rememberBeforeHiding(entry);
    for (const change of entry.changes) this.#change(change, isChoice, entry.madeAt);
  }

  /** The revision since which an album's or a photo's access has been as it is. */
  lastChangeOf(target: Target, id: number): number {
    return Math.max(this.policyRevisions[target].get(id) ?? 0, this.transferRevision);
  }

  /** A copy of the users and groups, to try changes on. */
  peopleOnly(): State {
    const copy = new State();
    copy.nextId = this.nextId;
    for (const user of this.users.all()) copy.users.put(user);
    for (const group of this.groups.all()) copy.groups.put(group);
    return copy;
  }

  /** The one object that stands for every policy equal to this. */
  canonical(policy: Policy): Policy {
    const flags = [policy.public, policy.download, policy.inherit, policy.review, policy.withinAlbum];
    const key = [...flags.map(Boolean), policy.location, policy.userIds, policy.groupIds].join(' ');
    const known = this.#distinctPolicies.get(key) ?? policy;
    this.#distinctPolicies.set(key, known);
    return known;
  }

  #change(change: Change, isChoice: boolean, madeAt = 0): void {
    switch (change.kind) {
      case 'set-policy': {
        const policy = change.policy && this.canonical(change.policy);
        for (const id of change.ids) {
          if (policy) this.policies[change.target].set(id, policy);
          else this.policies[change.target].delete(id);
        }
        return this.#noteChange(change.target, change.ids, isChoice);
      }
      case 'set-review':
        for (const id of change.ids) {
          if (change.review) this.reviews[change.target].set(id, change.review);
          else this.reviews[change.target].delete(id);
        }
        return this.#noteChange(change.target, change.ids, isChoice);
      case 'place':
        for (const [id, parentId, formerId, goneAt] of change.placed)
          this.places[change.target].set(id, { parentId, formerId, goneAt });
        for (const id of change.removed) this.places[change.target].delete(id);
        return;
      case 'put-user':
        this.pastNames.set(change.user.id, change.user.name);
        if (getsNotices(change.user) !== getsNotices(this.users.get(change.user.id)))
          this.noticesRevisions.set(change.user.id, this.revision);
        return this.#put(this.users, change.user);
      case 'put-group':
        this.pastNames.set(change.group.id, change.group.name);
        return this.#put(this.groups, change.group);
      case 'put-link':
        return this.#put(this.links, change.link);
      case 'delete-user': {
        const { name = '', email = '' } = this.users.get(change.id) ?? {};
        this.deletedUsers.set(change.id, { id: change.id, name, email, deletedAt: madeAt });
        return this.users.delete(change.id);
      }
      case 'begin-erasure':
        this.pastNames.set(change.userId, erasedName(change.userId));
        this.deletedUsers.delete(change.userId);
        this.erasedUserIds.add(change.userId);
        this.unfinishedErasures.add(change.userId);
        return;
      case 'end-erasure':
        for (const id of change.userIds) this.unfinishedErasures.delete(id);
        return;
      case 'delete-group':
        return this.groups.delete(change.id);
      case 'delete-link':
        return this.links.delete(change.id);
      case 'begin-transfer':
        this.transfer = change.transfer;
        this.transferRevision = this.revision;
        return;
      case 'end-transfer':
        // A backup that was made during an erasure may hold the name in its first entries.
        if (this.transfer?.restore) for (const id of this.erasedUserIds) this.unfinishedErasures.add(id);
        this.transfer = undefined;
        this.transferRevision = this.revision;
        this.catalogRevision = change.catalogRevision;
        return;
      case 'reset':
        return this.#reset();
      case 'end-session':
        if (change.until > Date.now()) this.endedSessions.add(change.sessionId);
    }
  }

  #rememberBeforeHiding(entry: EntryDraft): void {
    const changes = policyChanges(entry).filter(({ target }) => target === 'TARGET_PHOTO');
    for (const { ids, policy } of changes) {
      const hiddenAlone = changes.length === 1 && ids.length === 1;
      for (const id of ids) {
        const old = this.policies.TARGET_PHOTO.get(id);
        if (!policy || !allowsNobody(policy)) this.beforeHiding.delete(id);
        else if (old && !allowsNobody(old)) this.beforeHiding.set(id, { policy: old, hiddenAlone });
      }
    }
  }

  #noteChange(target: Target, ids: readonly number[], isChoice: boolean): void {
    for (const id of ids) {
      this.policyRevisions[target].set(id, this.revision);
      if (isChoice) this.chosenByAdmin[target].add(id);
    }
  }

  #reset(): void {
    const ofPeople = [
      this.users,
      this.groups,
      this.links,
      this.pastNames,
      this.deletedUsers,
      this.erasedUserIds,
      this.noticesRevisions,
    ];
    const ofTargets = [this.policies, this.policyRevisions, this.chosenByAdmin, this.reviews].flatMap(
      (each) => TARGETS.map((target) => each[target]),
    );
    for (const held of [
      ...ofPeople,
      ...ofTargets,
      ...Object.values(this.places),
      this.beforeHiding,
      this.endedSessions,
    ])
      held.clear();
    this.resetRevision = this.revision;
    this.decisions.length = 0;
    this.importRevision = 0;
  }

  #put<T extends { id: number }>(table: Table<T>, record: T): void {
    table.put(record);
    this.nextId = Math.max(this.nextId, record.id + 1);
  }
}
