// Says whether a scanned shot takes over another photo's policy, or waits for review. A guess about which
// photo a file is may be enough to hide it, and is never enough to show it.
// The numbers are those of the rules in docs/scanning.md.
import type { ReviewReason } from '../../generated/access.js';
import { indexBy } from '../../platform/index-by.js';
import type { Decisions } from '../decisions.js';
import type { AlbumMatch } from '../match/albums.js';
import { haveSamePicture, type KnownPhoto } from '../match/model.js';
import { isByContent } from '../match/photos.js';
import { type Case, type Findings, type Placed, Resemblances } from './resemblances.js';

/** The reasons for review that doubt the whole folder: it may not be the album that was shared. */
const ALBUM_REASONS: readonly ReviewReason[] = ['REVIEW_REASON_ALBUM_MOVED', 'REVIEW_REASON_ALBUM_REPLACED'];

/** Why a photo waits for review, and the photo that it may be. */
export interface Hold {
  reason: ReviewReason;
  related?: KnownPhoto;
}

export interface Restriction {
  /** It is a copy of these photos, and starts with their policy. */
  sources: KnownPhoto[];
  /** It waits for review. */
  hold: Hold | undefined;
}

export class Restrictions {
  readonly #resemblances: Resemblances;
  readonly #decisions: Decisions;
  readonly #albumReasons = new Map<number, ReviewReason | undefined>();
  /** The known photos, by the fingerprints of their other versions and of their earlier contents. */
  readonly #byUnshownFile: Map<string, KnownPhoto[]>;

  constructor(findings: Findings) {
    this.#resemblances = new Resemblances(findings);
    this.#decisions = findings.decisions;
    this.#byUnshownFile = indexBy(findings.known, ({ files, otherFingerprints }) => [
      ...files.slice(1).map(({ fingerprint }) => fingerprint),
      ...otherFingerprints,
    ]);
  }

  of(placed: Placed): Restriction | undefined {
    const { shot, match } = placed;
    if (match && (match.evidence === 'import' || this.#decisions.policyOf(match.photo)?.hidden))
      return undefined;
    const fresh = shot.files.filter((file) => !match?.photo.files.some((old) => haveSamePicture(old, file)));
    const given: Case = { shot, match, album: placed.album, fresh };

    // Rule 5: a copy starts with its source's policy.
    const twins = this.#resemblances.twins(given);
    const hidden = twins.filter((twin) => this.#decisions.policyOf(twin)?.hidden);
    if (!match && hidden.length > 0) return { sources: hidden, hold: undefined };
    const policies = new Set(twins.map((twin) => this.#decisions.policyOf(twin)));
    const isPlainCopy =
      !match && policies.size === 1 && !twins.some((twin) => this.#decisions.reviewOf(twin));
    const sources = isPlainCopy ? twins : [];

    const hold =
      holdFor(
        'REVIEW_REASON_RESEMBLES_RESTRICTED',
        isPlainCopy ? undefined : (twins[0] ?? this.#resemblances.lookalike(given)),
      ) ??
      this.#unprovenGrant(given) ??
      holdFor(
        'REVIEW_REASON_RESTRICTED_GONE',
        isPlainCopy ? undefined : this.#resemblances.goneFromHere(given),
      ) ??
      this.#rejected(given) ??
      this.#inDoubtfulAlbum(given) ??
      this.#notShownBefore(given) ??
      this.#requested(given);
    return hold || sources.length > 0 ? { sources, hold } : undefined;
  }

  /** Rule 4: a photo's own policy was given to what it showed, and not to whatever takes its name. */
  #unprovenGrant({ match }: Case): Hold | undefined {
    const doubtful = match && !match.proven && this.#decisions.policyOf(match.photo);
    return doubtful ? { reason: 'REVIEW_REASON_CONTENT_CHANGED' } : undefined;
  }

  #rejected({ shot, match }: Case): Hold | undefined {
    const settled = match && (match.photo.rejected || this.#decisions.isChosen(match.photo));
    return shot.rejected && !settled ? { reason: 'REVIEW_REASON_REJECTED' } : undefined;
  }

  /** Rules 2 and 3: in a folder that may not be the album that was shared, only that album's own photos show. */
  #inDoubtfulAlbum({ match, album }: Case): Hold | undefined {
    if (!album || !this.#decisions.isSharedAlbum(album.album.id)) return undefined;
    const isOwn = match?.photo.albumId === album.album.id;
    if (isOwn && (isByContent(match) || match.evidence === 'name and time')) return undefined;
    if (album.evidence === 'moved') return { reason: 'REVIEW_REASON_ALBUM_MOVED' };
    if (album.evidence === 'replaced') return { reason: 'REVIEW_REASON_ALBUM_REPLACED' };
    const reason = isOwn ? undefined : this.#openQuestionOn(album);
    return reason && { reason };
  }

  /**
   * Why an album's photos already wait, if its whole folder is in doubt. A sync may take several scans, so the
   * files that come later wait with the first.
   */
  #openQuestionOn({ album: { id, photoCount } }: AlbumMatch): ReviewReason | undefined {
    if (!this.#albumReasons.has(id)) {
      const reasons = this.#decisions.restrictedIn(id).flatMap((photo) => {
        const review = this.#decisions.reviewOf(photo);
        return !photo.missing && review?.albumId === id ? review.reason : [];
      });
      const allWait = reasons.length >= photoCount && reasons.includes('REVIEW_REASON_RESTRICTED_GONE');
      const reason = reasons.find((each) => ALBUM_REASONS.includes(each));
      this.#albumReasons.set(id, reason ?? (allWait ? 'REVIEW_REASON_ALBUM_REPLACED' : undefined));
    }
    return this.#albumReasons.get(id);
  }

  /** An original may show what its edit cropped out, and a new release reads files that the last one did not. */
  #notShownBefore({ shot, match, album }: Case): Hold | undefined {
    const reason = 'REVIEW_REASON_NOT_SHOWN_BEFORE';
    const shared = album && this.#decisions.isSharedAlbum(album.album.id);
    if (!shared && !(match && this.#decisions.policyOf(match.photo))) return undefined;
    const [file] = shot.files;
    if (shot.newlyReadable && !match?.photo.files.some(({ name }) => name === file.name)) return { reason };
    if (match) {
      const [shown, ...versions] = match.photo.files;
      const remains = shot.files.some((each) => each.name === shown.name || haveSamePicture(each, shown));
      return !remains && versions.some((each) => haveSamePicture(each, file)) ? { reason } : undefined;
    }
    const owners = this.#byUnshownFile.get(file.fingerprint) ?? [];
    return holdFor(
      reason,
      owners.find(({ albumId }) => albumId === album?.album.id),
    );
  }

  /** The owner asked to look first. */
  #requested({ match, album, fresh }: Case): Hold | undefined {
    const arrives = !match || match.photo.albumId !== album?.album.id || (!match.proven && fresh.length > 0);
    const inAlbum = arrives && album && this.#decisions.asksForReview(album.album.id);
    const ofPhoto = match && fresh.length > 0 && this.#decisions.policyOf(match.photo)?.review;
    return inAlbum || ofPhoto ? { reason: 'REVIEW_REASON_REQUESTED' } : undefined;
  }
}

function holdFor(reason: ReviewReason, related: KnownPhoto | undefined): Hold | undefined {
  return related && { reason, related };
}
