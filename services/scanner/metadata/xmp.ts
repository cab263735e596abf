import { type ByteSource, unlessDamaged } from '../../media/byte-source.js';
import { parseDate } from './dates.js';
import type { MotionHint, Notes } from './facts.js';
import { parseCoordinate, parseNumber, positionAt } from './position.js';
import type { DecodeText } from './text.js';
import { nodesAt, parseXmp, valueOf, valuesOf, type XmpNode } from './xmp-tree.js';

export const MAX_PACKET_BYTES = 1024 * 1024;
/** An ampersand that starts no entity, unless it is in a CDATA section, which is matched to pass over it. */
const BARE_AMPERSAND = /<!\[CDATA\[.*?(?:\]\]>|$)|&(?!#?\w{1,8};)/gs;

/** The named faces of Lightroom, digiKam, Picasa and Windows, and IPTC's list of the people shown. */
function peopleOf(root: XmpNode): string[] {
  const regions = nodesAt(root, 'mwg-rs:Regions', 'mwg-rs:RegionList', 'rdf:li');
  const faces = regions.filter((region) => (valueOf(region, 'mwg-rs:Type') ?? 'Face') === 'Face');
  const names = (nodes: XmpNode[], field: string): string[] =>
    nodes.flatMap((node) => valueOf(node, field) ?? []);
  return [
    ...names(faces, 'mwg-rs:Name'),
    ...names(nodesAt(root, 'MP:RegionInfo', 'MPRI:Regions', 'rdf:li'), 'MPReg:PersonDisplayName'),
    ...valuesOf(root, 'Iptc4xmpExt:PersonInImage'),
    ...names(nodesAt(root, 'Iptc4xmpExt:PersonInImageWDetails', 'rdf:li'), 'Iptc4xmpExt:PersonName'),
  ];
}

/** Lightroom and digiKam keep their flag for a rejected photo apart from its stars. */
function ratingOf(root: XmpNode): number {
  const rejected = valueOf(root, 'xmpDM:pick') === '-1' || valueOf(root, 'digiKam:PickLabel') === '1';
  return rejected ? -1 : parseNumber(valueOf(root, 'xmp:Rating'));
}

/** Android lists what follows the picture in the file, in order. Its first format gave only an offset. */
function motionOf(root: XmpNode): MotionHint | undefined {
  const listed = nodesAt(root, 'Container:Directory', 'rdf:li');
  const items = listed.map((entry) => nodesAt(entry, 'Container:Item')[0] ?? entry);
  const clip = items.findIndex((item) => valueOf(item, 'Item:Semantic') === 'MotionPhoto');
  if (clip >= 0) {
    return {
      fromEnd: items.slice(clip).reduce((sum, item) => sum + Number(valueOf(item, 'Item:Length') ?? 0), 0),
    };
  }
  const flagged = valueOf(root, 'GCamera:MotionPhoto') === '1' || valueOf(root, 'GCamera:MicroVideo') === '1';
  return flagged ? { fromEnd: Number(valueOf(root, 'GCamera:MicroVideoOffset') ?? 0) } : undefined;
}

/** The second of the notes has the dates that count when the first has none. */
export function notesOfXmpTree(root: XmpNode): Notes[] {
  const value = (name: string): string | undefined => valueOf(root, name);
  const coordinate = (name: string): number => parseCoordinate(value(name), value(`${name}Ref`));
  const title = value('dc:title');
  return [
    {
      taken: parseDate(value('exif:DateTimeOriginal')),
      created: parseDate(value('xmp:CreateDate')),
      gpsTime: parseDate(value('exif:GPSTimeStamp')),
      modified: parseDate(value('xmp:ModifyDate')),
      captions: [
        value('dc:description') ?? value('tiff:ImageDescription'),
        title,
        value('photoshop:Headline'),
      ],
      title,
      keywords: valuesOf(root, 'dc:subject'),
      people: peopleOf(root),
      position: positionAt(coordinate('exif:GPSLatitude'), coordinate('exif:GPSLongitude')),
      rating: ratingOf(root),
      make: value('tiff:Make'),
      model: value('tiff:Model'),
      software: value('xmp:CreatorTool'),
      lens: value('exifEX:LensModel') ?? value('aux:Lens'),
      exposure: {
        seconds: parseNumber(value('exif:ExposureTime')),
        fNumber: parseNumber(value('exif:FNumber')),
        iso: parseNumber(value('exifEX:PhotographicSensitivity') ?? value('exif:ISOSpeedRatings')),
        focalLengthMm: parseNumber(value('exif:FocalLength')),
      },
      motion: motionOf(root),
    },
    { taken: parseDate(value('photoshop:DateCreated')), created: parseDate(value('exif:DateTimeDigitized')) },
  ];
}

/** Nobody can be asked to mend the packet inside a photo, so an ill-formed one gives what it can. */
export function notesOfXmp(packet: Buffer, decodeText: DecodeText): Notes[] {
  const text = decodeText(packet);
  // Kilobytes of padding follow the XML, so that it can be edited in place.
  const end = text.lastIndexOf('<?xpacket end');
  const xml = text.slice(Math.max(0, text.indexOf('<')), end < 0 ? undefined : end).trimEnd();
  const mended = xml.includes('&')
    ? xml.replace(BARE_AMPERSAND, (found) => (found === '&' ? '&amp;' : found))
    : xml;
  return notesOfXmpTree(parseXmp(mended).root);
}

export async function readXmp(block: ByteSource | undefined, decodeText: DecodeText): Promise<Notes[]> {
  if (!block) return [];
  return (
    (await unlessDamaged(async () => notesOfXmp(await block.read(0, MAX_PACKET_BYTES), decodeText))) ?? []
  );
}
