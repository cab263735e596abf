import type { CodedMessage } from '../../platform/messages.js';
import { scanMessage } from '../messages.js';
import { MEDIA_EXTENSIONS } from './keys.js';

const anyOf = (sources: string[]): RegExp => new RegExp(sources.join('|'), 'i');

const LITTER = anyOf([
  // Hidden names, which include the unfinished files of rsync, Nextcloud's client and Syncthing on Unix.
  '^\\.',
  // Operating systems and NAS boxes.
  '^(?:@eaDir|@Recycle|@Recently-Snapshot|@__thumb|@SynoResource|@sharesnap|#recycle|#snapshot)$',
  '^(?:\\$RECYCLE\\.BIN|RECYCLER|System Volume Information|lost\\+found|__MACOSX|Network Trash Folder)$',
  '^(?:(?:eh)?Thumbs\\.db|desktop\\.ini|Picasa\\.ini|ZbThumbnail\\.info|pspbrwse\\.jbf|Icon\\r)$',
  '^SYNO(?:PHOTO|FILE)[_:](?:THUMB|FILM)',
  // Unfinished downloads and copies. Only after a photo's extension, since a folder may be called "Trip.part".
  `\\.${MEDIA_EXTENSIONS}(?:\\.[\\w-]{6,12})?\\.(?:part|partial|filepart|download|tmp|temp|!sync|!qB|!ut|bts|rsls[a-z]?)$`,
  '\\.(?:crdownload|opdownload|crswap|aria2)$',
  '^~syncthing~|^~\\$|\\.ocTransferId\\d+\\.part$|~RF[\\da-f]+\\.TMP$',
  // The backups of ExifTool, of editors and of `rsync --backup`.
  `\\.${MEDIA_EXTENSIONS}(?:\\.bak|\\.orig|~|\\.~\\d+~)$`,
  '\\.\\w{2,4}_(?:original|exiftool_tmp)$',
  // The small copies that action cameras and drones record for their own apps.
  '\\.(?:lrv|lrf)$|^LRV_\\d{8}_\\d{6}_[\\d_]+\\.(?:insv|mp4)$',
  // Sony's proxy clips, and its folder of clips' thumbnails.
  '^C\\d{4}S03\\.MP4$|^THMBNL$',
]);

const SIDECARS = anyOf([
  '_\\$folder\\$$',
  '\\.(?:xmp|aae|thm|pp3|dop|on1|cos|cop|cof|comask|arp|acr|nksc|mie|exv|json|xml|ya?ml|ithmb)$',
  // What camcorders and drones write beside a clip: indexes, thumbnails and flight data.
  '\\.(?:moff|modd|moi|pgi|cpi|mpl|bdm|bnp|inp|tid|tdt|ctg|scr|srt)$',
  ':Zone\\.Identifier$',
]);

const APP_LIBRARIES: [name: RegExp, note: CodedMessage][] = [
  [/\.photoslibrary$/i, scanMessage('skipped-apple-photos')],
  [/\.(?:migrated)?photolibrary$|^iPhoto Library$/i, scanMessage('skipped-iphoto')],
  [/\.(?:migrated)?aplibrary$|\.apvault$/i, scanMessage('skipped-aperture')],
  [/\.(?:lrdata|lrlibrary|lrcat-data)$/i, scanMessage('skipped-lightroom')],
  [/\.cocatalog$/i, scanMessage('skipped-capture-one-catalog')],
  // Capture One puts this beside the photos of a session. "Capture One", with a space, is people's own.
  [/^CaptureOne$/, scanMessage('skipped-capture-one-previews')],
  [/\.(?:imovielibrary|fcpbundle|theater)$/i, scanMessage('skipped-video-editor')],
  [/^iPod Photo Cache$/i, scanMessage('skipped-itunes')],
];
const ANY_APP_LIBRARY = anyOf(APP_LIBRARIES.map(([name]) => name.source));

/** A file or folder that systems and tools leave behind, by its name. Nothing under such a folder is looked at. */
export function isLitter(name: string): boolean {
  return LITTER.test(name) && appLibraryNote(name) === undefined;
}

/** A file that only describes another, or that marks a folder in a bucket. */
export function isSidecar(name: string): boolean {
  return name === '' || SIDECARS.test(name);
}

/** Whether a scan passes over this file or folder, for its own name or that of a folder above it. */
export function isSkippedPath(path: string): boolean {
  return path.split('/').some((name) => LITTER.test(name) || ANY_APP_LIBRARY.test(name));
}

/** What to report of a folder that an app keeps for itself. It is skipped, since most of its pictures are previews. */
export function appLibraryNote(name: string): CodedMessage | undefined {
  if (name.startsWith('.') || !ANY_APP_LIBRARY.test(name)) return undefined;
  return APP_LIBRARIES.find(([pattern]) => pattern.test(name))?.[1];
}
