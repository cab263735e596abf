import { defineMessages } from '../platform/messages.js';

/** What a scan reports, and what the scanner warns of. `album` is a name with its date and category. */
export const scanMessage = defineMessages({
  'album-added': {
    one: 'New album {album}, with {count} photo.',
    other: 'New album {album}, with {count} photos.',
  },
  'album-grew': {
    one: 'The album {album} gains {count} photo.',
    other: 'The album {album} gains {count} photos.',
  },
  'album-back': 'The album {album} is back.',
  'album-missing': 'The album {album} is missing.',
  'album-moved': 'The album {album} moved here from {path}.',
  'album-moved-from-top': 'The album {album} moved here from the top folder.',
  'album-renamed': 'The album {before} becomes {album}.',
  'collection-added': 'New collection "{collection}".',
  'collection-back': 'The collection "{collection}" is back.',
  'collection-missing': 'The collection "{collection}" is missing.',
  'collection-moved': 'The collection "{collection}" moved here from {path}.',
  'review-folder-moved': 'It waits for review: it was moved to where more people would see it.',
  'review-folder-copied':
    'It waits for review: it has the photos or the folder of {path}, which fewer people see.',
  'review-collection-in-doubt':
    'It waits for review: it is new in a shared collection that moved or was filled anew.',
  'review-folder-gone': 'It waits for review: a closed folder has gone from here, and this may be it.',
  'copy-takes-policy': "A copy of {path}, so it starts with that photo's policy.",
  'review-album-moved': 'It waits for review: it is in the folder that a shared album moved to.',
  'review-album-replaced': 'It waits for review: all the photos of this shared album were replaced.',
  'review-content-changed': 'It waits for review: it has access of its own, and may now be another shot.',
  'review-resembles-restricted': 'It waits for review: an ambiguous match with the restricted photo {path}.',
  'review-restricted-gone': 'It waits for review: the restricted photo {path} has gone, and this may be it.',
  'review-not-shown-before': 'It waits for review: the gallery had this file, and did not show it.',
  'review-rejected': 'It waits for review: it is rated as rejected.',
  'review-requested': 'It waits for review, as the policy asks.',
  'no-pattern-matches': 'No pattern matches this file.',
  'date-impossible': 'The date {date} is impossible, and was not used.',
  'tiny-raw-preview':
    'This RAW file holds only a preview of {width} × {height} pixels. Export a JPEG beside it to show it larger.',
  'skipped-apple-photos':
    'This is an Apple Photos library, and was skipped. To show its photos, select them in Photos, and choose File > Export with a folder outside the library.',
  'skipped-iphoto':
    'This is an iPhoto library, and was skipped. To show its photos, open it in Photos or iPhoto, and choose File > Export with a folder outside the library.',
  'skipped-aperture':
    'This is an Aperture library, and was skipped. To show its photos, open it in Photos or Aperture, and choose File > Export with a folder outside the library.',
  'skipped-lightroom':
    "This is Lightroom's own data, and was skipped. To show its photos, select them in Lightroom, and choose File > Export with a folder outside it.",
  'skipped-capture-one-catalog':
    'This is a Capture One catalog, and was skipped. To show its photos, select them in Capture One, and export them to a folder outside the catalog.',
  'skipped-capture-one-previews':
    "This is Capture One's folder of previews and settings, and was skipped. To show its photos, keep them outside it, or export them from Capture One.",
  'skipped-video-editor':
    'This is an iMovie or Final Cut Pro library, and was skipped. To show its photos, choose File > Share in that app, with a folder outside the library.',
  'skipped-itunes':
    'This is the previews that iTunes makes for a phone or iPod, and was skipped. To show its photos, keep the originals outside it.',
  'scan-held': {
    one: 'It would mark {missing} of {count} photo missing: check that the photo storage is connected, or allow removals.',
    other:
      'It would mark {missing} of {count} photos missing: check that the photo storage is connected, or allow removals.',
  },
  'scan-would-be-held': {
    one: 'A real scan would be held. It would mark {missing} of {count} photo missing: check that the photo storage is connected, or allow removals.',
    other:
      'A real scan would be held. It would mark {missing} of {count} photos missing: check that the photo storage is connected, or allow removals.',
  },
  // It quotes nothing, since reports are not for admins alone.
  'text-withheld':
    'The upgrade found more captions, keywords, names or positions here, and does not show them. To show them, run: vitrine scan --show-new-text',
  'scan-failed': "The scan failed: see the scanner's log.",
  'watch-limit-reached':
    "This system's limit on watching folders was reached at {path}. Changes there show only after the next scan. Raise fs.inotify.{limit} with sysctl.",
  'folder-not-watched':
    'The folder {path} cannot be watched ({detail}). Changes there show only after the next scan.',
});
