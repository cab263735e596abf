// A restriction may reach a file only through another that changed in the same scan: a hidden photo was
// renamed and then converted, or its conversion was copied on.
import { indexBy } from '../../platform/index-by.js';
import type { Decisions } from '../decisions.js';
import { haveSamePicture, type KnownPhoto } from '../match/model.js';
import type { AlbumStep, PhotoStep } from './plan.js';
import { stemOfFile } from './resemblances.js';

/** The restricted photo that a shot is, or is taken for, where that is news. */
function restrictedBehind(
  { action, match, restriction }: PhotoStep,
  decisions: Decisions,
): KnownPhoto | undefined {
  const own = match && action !== 'keep' && decisions.isRestricted(match.photo) ? match.photo : undefined;
  return own ?? restriction?.sources[0] ?? restriction?.hold?.related;
}

/** Makes each unrestricted new picture wait that is a copy of such a shot, or has its name stem beside it. */
export function holdRelatives(albums: readonly AlbumStep[], decisions: Decisions): void {
  const placed = albums.flatMap(({ photos }, album) => photos.map((step) => ({ step, album })));
  const restricted = placed.filter(({ step }) => restrictedBehind(step, decisions));
  if (restricted.length === 0) return;

  type Placed = (typeof placed)[number];
  const tiesOf = ({ step: { shot }, album }: Placed): string[] =>
    shot.files.flatMap((file) => [file.pictureDigest, `${album}\0${stemOfFile(file)}`]).filter(Boolean);
  const isNew = ({
    shot: {
      files: [file],
    },
    match,
  }: PhotoStep): boolean => !match || (!match.proven && !haveSamePicture(match.photo.files[0], file));
  const open = indexBy(
    placed.filter(({ step }) => isNew(step) && !restrictedBehind(step, decisions)),
    tiesOf,
  );
  // The list grows while it is walked, so relatives of relatives are reached too.
  for (const each of restricted) {
    const related = restrictedBehind(each.step, decisions);
    for (const relative of tiesOf(each).flatMap((tie) => open.get(tie)?.splice(0) ?? [])) {
      if (relative.step.restriction?.hold?.related) continue;
      relative.step.restriction = {
        sources: [],
        hold: { reason: 'REVIEW_REASON_RESEMBLES_RESTRICTED', related },
      };
      restricted.push(relative);
    }
  }
}
