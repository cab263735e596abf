import { hasText } from '../byte-source.js';
import { blank, childrenOf, type EditableBox, newBox, replace } from './boxes.js';
import { isUnexpected, latin1, padded, uint32 } from './plan.js';
import { cleanXmp } from './xmp.js';

// A movie's header has its time in UTC. The local date, the maker and the model lie among the metadata, beside
// the position, so that is written anew with those alone.

const KEPT_KEYS = /^mdta(com\.apple\.quicktime\.(creationdate|make|model)|creation_time|date)$/;
const DATE_ITEM = '\xa9day';
const MAX_ITEM_BYTES = 100;

/** A `meta` box with the items that stay. Empty where none does. */
function cleanItems(meta: Buffer): Buffer {
  // In MP4 it starts with a version, and in QuickTime it does not.
  const version = meta.subarray(0, hasText(meta, 4, 'hdlr') ? 0 : 4);
  const boxes = childrenOf(meta.subarray(version.length));
  const [hdlr, keys, ilst] = ['hdlr', 'keys', 'ilst'].map(
    (type) => boxes.find((box) => box.type === type)?.content,
  );
  // An item's type is its name or, with a list of keys, the number of its key.
  const names = keys && childrenOf(keys.subarray(8));
  const newKeys: Buffer[] = [];
  const items: Buffer[] = [];
  for (const { type, whole, content } of ilst ? childrenOf(ilst) : []) {
    const key = names?.[whole.readUInt32BE(4) - 1]?.whole;
    const stays = key ? KEPT_KEYS.test(key.toString('latin1', 4)) : type === DATE_ITEM;
    if (!stays || content.length > MAX_ITEM_BYTES) continue;
    if (key) newKeys.push(key);
    items.push(newBox(key ? uint32(newKeys.length).toString('latin1') : type, content));
  }
  if (!hdlr || items.length === 0) return Buffer.alloc(0);
  return newBox(
    'meta',
    Buffer.alloc(version.length),
    newBox('hdlr', padded(hdlr.subarray(0, 16), Math.min(hdlr.length, 26))),
    keys ? newBox('keys', uint32(0), uint32(newKeys.length), ...newKeys) : latin1(''),
    newBox('ilst', ...items),
  );
}

function cleanUserData({ type, whole, content }: EditableBox): Buffer {
  if (type === 'meta') return cleanItems(content);
  const xmp = type === 'XMP_' ? cleanXmp(content) : Buffer.alloc(0);
  if (xmp.length > 0) return newBox(type, xmp);
  return type === DATE_ITEM && content.length <= MAX_ITEM_BYTES ? whole : Buffer.alloc(0);
}

/** Cleans a movie's `meta` or `udta` box in place. Makers put anything there, and what is not understood is dropped. */
export function cleanMovieMetadata(box: EditableBox): void {
  try {
    if (box.type === 'meta') replace(box, cleanItems(box.content));
    else replace(box, newBox('udta', ...childrenOf(box.content).map(cleanUserData)));
  } catch (error) {
    if (!isUnexpected(error)) throw error;
    blank(box.whole);
  }
}
