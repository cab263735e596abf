import type { VNode } from 'preact';
import type { VisiblePhoto } from '../view/view.js';
import { usePage } from './render.js';

interface LinkPreviewProps {
  title: string;
  description: string;
  path: string;
  photo: VisiblePhoto | undefined;
}

/** Open Graph, for the public alone: a chat's robot is never signed in, so nothing private can reach it. */
export function LinkPreview({ title, description, path, photo }: LinkPreviewProps): VNode | null {
  const { urls, settings, view, request } = usePage();
  if (!view?.isPublic) return null;
  const origin = urls.origin(request);
  return (
    <>
      <meta name="description" content={description} />
      <meta property="og:type" content="website" />
      <meta property="og:site_name" content={settings.GALLERY_TITLE} />
      <meta property="og:title" content={title} />
      <meta property="og:description" content={description} />
      <meta property="og:url" content={origin + path} />
      {photo && (
        <>
          <meta
            property="og:image"
            content={origin + urls.rendition('standard', photo.id, photo.contentVersion)}
          />
          <meta name="twitter:card" content="summary_large_image" />
        </>
      )}
    </>
  );
}
