import { type ByteSource, unlessDamaged } from '../../media/byte-source.js';
import type { Notes } from './facts.js';
import { decodeText } from './text.js';

// A few properties are picked out of the text. An XML parser would cost more than all the rest of a
// photo's scan, and would give up on the ill-formed packets that old programs wrote.

const MAX_PACKET_BYTES = 1024 * 1024;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function unescape(text: string): string {
  if (text.startsWith('<![CDATA[')) return text.slice(9).replace(/\]\]>$/, '');
  return text.replace(
    /&(?:#x([\da-f]{1,6})|#(\d{1,7})|(amp|lt|gt|quot|apos));/gi,
    (whole, hex?: string, decimal?: string, name?: string) => {
      if (name) return ENTITIES[name] ?? whole;
      const code = hex ? parseInt(hex, 16) : Number(decimal);
      return code <= 0x10ffff ? String.fromCodePoint(code) : '';
    },
  );
}

/** The items of a list, with the default language's first. */
function itemsOf(content: string): string[] {
  const items: string[] = [];
  for (const item of content.split('<rdf:li').slice(1)) {
    const start = item.indexOf('>') + 1;
    const end = item.indexOf('</rdf:li');
    if (end < start) continue;
    const text = unescape(item.slice(start, end).trim());
    if (items.length < 8 && item.slice(0, start).includes('x-default')) items.unshift(text);
    else items.push(text);
  }
  return items;
}

/** A property's values, whether it is written as an attribute, an element or a list. */
function valuesOf(xml: string, name: string): string[] {
  const at = xml.indexOf(name);
  if (at < 0) return [];
  const rest = xml.slice(at + name.length);
  if (xml[at - 1] !== '<') {
    const attribute = /^\s*=\s*(?:"([^"]*)"|'([^']*)')/.exec(rest);
    return attribute ? [unescape(attribute[1] ?? attribute[2] ?? '')] : [];
  }
  const end = rest.indexOf(`</${name}`);
  if (end < 0) return [];
  const content = rest.slice(rest.indexOf('>') + 1, end).trim();
  return content.startsWith('<rdf:') ? itemsOf(content) : [unescape(content)];
}

export function notesOfXmp(packet: Buffer): Notes[] {
  const xml = decodeText(packet);
  const first = (name: string): string | undefined => valuesOf(xml, name)[0];
  return [
    {
      taken: first('exif:DateTimeOriginal'),
      // `xap` is the prefix's older spelling.
      created: first('xmp:CreateDate') ?? first('xap:CreateDate'),
      captions: [first('dc:description'), first('dc:title')],
      keywords: valuesOf(xml, 'dc:subject'),
      make: first('tiff:Make'),
      model: first('tiff:Model'),
    },
    { taken: first('photoshop:DateCreated'), created: first('exif:DateTimeDigitized') },
  ];
}

export async function readXmp(block: ByteSource | undefined): Promise<Notes[]> {
  return (
    (block && (await unlessDamaged(async () => notesOfXmp(await block.read(0, MAX_PACKET_BYTES))))) ?? []
  );
}
