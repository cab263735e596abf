import { SaxesParser, type SaxesTagNS } from 'saxes';

// XMP is written anew from the properties listed here: dates, orientation, and what a viewer needs to show a
// panorama or an HDR gain map. Any text that a person wrote may name a place, so none stays.

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const CONTAINER = 'http://ns.google.com/photos/1.0/container/';

/** The names that stay, by namespace. */
const KEPT = new Map<string, RegExp>([
  ['adobe:ns:meta/', /^x[am]pmeta$/],
  [RDF, /^(RDF|Description|Seq|li|parseType)$/],
  ['http://ns.adobe.com/xap/1.0/', /^(CreateDate|ModifyDate)$/],
  ['http://ns.adobe.com/exif/1.0/', /^(DateTimeOriginal|DateTimeDigitized|ColorSpace)$/],
  ['http://ns.adobe.com/photoshop/1.0/', /^DateCreated$/],
  ['http://ns.adobe.com/tiff/1.0/', /^Orientation$/],
  ['http://ns.google.com/photos/1.0/panorama/', /^(ProjectionType|UsePanoramaViewer|\w+Pixels)$/],
  [
    'http://ns.adobe.com/hdr-gain-map/1.0/',
    /^(Version|BaseRenditionIsHDR|Gamma|Offset[SH]DR|(GainMap|HDRCapacity)M(in|ax))$/,
  ],
  ['http://ns.apple.com/HDRGainMap/1.0/', /^HDRGainMap(Version|Headroom)$/],
  ['http://ns.apple.com/pixeldatainfo/1.0/', /^(AuxiliaryImageType|\w+Format|(Int|Float)M(in|ax)Value)$/],
  [CONTAINER, /^(Directory|Item)$/],
  [`${CONTAINER}item/`, /^(Semantic|Mime|Length|Padding)$/],
]);
/** A number, a date or one word. None of these characters needs escaping. */
const PLAIN_VALUE = /^([\w:.+/-]{1,64}|[\d:. +-]{1,32})$/;
const MAX_XMP_BYTES = 4 * 1024 * 1024;

interface OpenElement {
  tag: SaxesTagNS;
  stays: boolean;
  text: string;
  children: string;
}

const isKept = ({ uri, local }: { uri: string; local: string }): boolean =>
  KEPT.get(uri)?.test(local) ?? false;

function serialise({ tag, text, children }: OpenElement): string {
  const attributes = Object.values(tag.attributes)
    .filter((each) =>
      each.prefix === 'xmlns' || each.name === 'xmlns'
        ? KEPT.has(each.value)
        : isKept(each) && PLAIN_VALUE.test(each.value),
    )
    .map(({ name, value }) => ` ${name}="${value}"`);
  const content =
    children || (tag.local !== 'Description' && PLAIN_VALUE.test(text.trim()) ? text.trim() : '');
  const opening = `<${tag.name}${attributes.join('')}`;
  const element = content ? `${opening}>${content}</${tag.name}>` : `${opening}/>`;
  // The list of a file's parts must not announce the clip, which is gone.
  return tag.uri === RDF && tag.local === 'li' && element.includes('MotionPhoto') ? '' : element;
}

/** Empty where the packet is not well-formed: such a one is dropped whole. */
export function cleanXmp(packet: Buffer): Buffer {
  const open: OpenElement[] = [];
  let cleaned = '';
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', (tag) => {
    open.push({ tag, stays: (open.at(-1)?.stays ?? true) && isKept(tag), text: '', children: '' });
  });
  parser.on('text', (text) => {
    const element = open.at(-1);
    if (element?.stays) element.text += text;
  });
  parser.on('closetag', () => {
    const [element, parent] = [open.pop(), open.at(-1)];
    if (!element?.stays) return;
    if (parent) parent.children += serialise(element);
    else cleaned ||= serialise(element);
  });
  try {
    parser.write(packet.toString('utf8', 0, MAX_XMP_BYTES));
  } catch {
    // What follows the root element, such as a closing zero, does not count. A fault inside it leaves nothing.
  }
  return Buffer.from(cleaned);
}
