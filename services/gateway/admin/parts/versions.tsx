import type { VNode } from 'preact';
import type { PhotoAnswer } from '../../api/operations/photos.js';
import type { VersionAnswer } from '../../api/operations/versions.js';
import type { Translator } from '../../../i18n/translator.js';
import { usePage } from '../../pages/render.js';
import { at } from '../addresses.js';
import { Badge, line, PostButton } from './controls.js';

function roleOf(t: Translator, { role, kind }: VersionAnswer): string {
  if (role === 'edit') return t('Edited version');
  if (role === 'raw') return t('RAW file');
  if (role === 'motion') return t('Motion clip');
  return kind === 'video' ? t('Original video') : t('Original photo');
}

/** Nothing for a shot of one file. */
export function VersionsCard({ photo: { id, versions = [] } }: { photo: PhotoAnswer }): VNode | null {
  const { t } = usePage();
  if (versions.length < 2) return null;
  return (
    <section class="card">
      <h2>{t('Versions')}</h2>
      <p class="muted">{t('Visitors see and download only the version that is shown.')}</p>
      <ul class="versions">
        {versions.map((version) => (
          <li>
            <img class="thumbnail" src={version.thumbnailUrl} alt="" />
            <div>
              <bdi>{version.filename}</bdi>
              <small class="muted">{line(roleOf(t, version), t.bytes(version.bytes))}</small>
            </div>
            <div class="actions">
              {version.shown ? (
                <Badge>{t('Shown to visitors')}</Badge>
              ) : (
                <PostButton
                  to={`${at.photo(id)}version`}
                  fields={{ version: version.id }}
                  class="small"
                  about={version.filename}
                >
                  {t('Show this one')}
                </PostButton>
              )}
              <a class="button small" href={`${version.originalUrl}?download`} download>
                {t('Download')}
                <span class="visually-hidden"> {version.filename}</span>
              </a>
            </div>
          </li>
        ))}
      </ul>
    </section>
  );
}

/** Nothing for a photo with no motion clip. */
export function ClipCard({ photo: { id, clipSharing } }: { photo: PhotoAnswer }): VNode | null {
  const { t } = usePage();
  if (!clipSharing) return null;
  const sentences = {
    shown: t('Everyone who sees this photo can play its clip and get its sound.'),
    hidden: t('Only admins can play this clip.'),
    older: t('Only admins can play this clip, because the photo was here before the gallery played clips.'),
    edited: t('Only admins can play this clip, because it may show what an edit left out.'),
  };
  const to = `${at.photo(id)}clip`;
  return (
    <section class="card">
      <h2>{t('Motion clip')}</h2>
      <p>{sentences[clipSharing]}</p>
      <div class="actions">
        {clipSharing === 'shown' && <PostButton to={to}>{t('Keep it to admins')}</PostButton>}
        {(clipSharing === 'hidden' || clipSharing === 'older') && (
          <PostButton to={to} fields={{ shown: 'on' }}>
            {t('Let visitors play it')}
          </PostButton>
        )}
        {clipSharing === 'older' && (
          <>
            <PostButton to={`${at.photo(id)}older-clips`}>
              {t('Let visitors play the clips of all older photos')}
            </PostButton>
            <PostButton to={to}>{t('Keep it to admins')}</PostButton>
          </>
        )}
      </div>
    </section>
  );
}
