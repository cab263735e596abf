import { SaxesParser, type SaxesAttributeNS, type SaxesTagNS } from 'saxes';

/** An XMP property, a field of one, or an item of a list. Attributes and elements come out the same. */
export interface XmpNode {
  /** With the usual prefix of its namespace, whichever the packet uses: `dc:title`, `rdf:li`. */
  name: string;
  text: string;
  children: XmpNode[];
}

export interface ParsedXmp {
  /** Its children are the properties of the photo itself. */
  root: XmpNode;
  /** The first thing that is wrong with the packet. `root` has what could be read in spite of it. */
  fault?: string;
}

/** Anything in another namespace is passed over with all that it holds, such as xmpMM's other assets. */
const NAMESPACES: Record<string, string> = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  xml: 'http://www.w3.org/XML/1998/namespace',
  dc: 'http://purl.org/dc/elements/1.1/',
  xmp: 'http://ns.adobe.com/xap/1.0/',
  xmpDM: 'http://ns.adobe.com/xmp/1.0/DynamicMedia/',
  exif: 'http://ns.adobe.com/exif/1.0/',
  exifEX: 'http://cipa.jp/exif/1.0/',
  aux: 'http://ns.adobe.com/exif/1.0/aux/',
  tiff: 'http://ns.adobe.com/tiff/1.0/',
  photoshop: 'http://ns.adobe.com/photoshop/1.0/',
  lr: 'http://ns.adobe.com/lightroom/1.0/',
  digiKam: 'http://www.digikam.org/ns/1.0/',
  Iptc4xmpExt: 'http://iptc.org/std/Iptc4xmpExt/2008-02-29/',
  'mwg-rs': 'http://www.metadataworkinggroup.com/schemas/regions/',
  MP: 'http://ns.microsoft.com/photo/1.2/',
  MPRI: 'http://ns.microsoft.com/photo/1.2/t/RegionInfo#',
  MPReg: 'http://ns.microsoft.com/photo/1.2/t/Region#',
  GCamera: 'http://ns.google.com/photos/1.0/camera/',
  Container: 'http://ns.google.com/photos/1.0/container/',
  Item: 'http://ns.google.com/photos/1.0/container/item/',
};
/** Writers differ in a namespace's last slash. */
const PREFIXES = new Map(
  Object.entries(NAMESPACES).flatMap(([prefix, uri]) => [
    [uri, prefix],
    [uri.replace(/[/#]$/, ''), prefix],
  ]),
);
/** What these hold belongs to the property around them. */
const WRAPPERS = new Set(['rdf:RDF', 'rdf:Description', 'rdf:Bag', 'rdf:Seq', 'rdf:Alt', 'rdf:value']);
/** Photoshop's list of every document that was ever pasted in can have many thousands of items. */
const ANCESTORS = 'photoshop:DocumentAncestors';
const MAX_DEPTH = 64;
const MAX_NODES = 20_000;
const MAX_ATTRIBUTES = 2000;
const MAX_FAULTS = 50;

/** Ends the parse early. */
class LimitReached extends Error {}

function nameOf({ uri, local }: SaxesTagNS | SaxesAttributeNS): string | undefined {
  const prefix = PREFIXES.get(uri);
  return prefix && `${prefix}:${local}`;
}

/** Entities are never expanded, except XML's own five and characters given by number. */
export function parseXmp(xml: string): ParsedXmp {
  const parsed: ParsedXmp = { root: { name: '', text: '', children: [] } };
  // For each open element, the node that takes its content. Undefined where that is passed over.
  const open: (XmpNode | undefined)[] = [];
  let [rdfDepth, nodes, attributes, faults] = [-1, 0, 0, 0];
  let hasRdf = false;

  function add(parent: XmpNode, name: string, text: string): XmpNode {
    if ((nodes += 1) > MAX_NODES) throw new LimitReached(`it has more than ${MAX_NODES} values`);
    const node = { name, text, children: [] };
    parent.children.push(node);
    return node;
  }

  function nodeFor(name: string | undefined): XmpNode | undefined {
    if (rdfDepth < 0 && name === 'rdf:RDF') {
      [rdfDepth, hasRdf] = [open.length, true];
      return parsed.root;
    }
    const parent = open.at(-1);
    if (!parent || !name || name === ANCESTORS) return undefined;
    return WRAPPERS.has(name) ? parent : add(parent, name, '');
  }

  function addText(text: string): void {
    const node = open.at(-1);
    if (node && node.name !== '') node.text += text;
  }

  // Old programs use prefixes that they never declared. `xap` is the older spelling of `xmp`.
  const resolvePrefix = (prefix: string): string | undefined =>
    Object.hasOwn(NAMESPACES, prefix) ? NAMESPACES[prefix] : prefix === 'xap' ? NAMESPACES.xmp : 'undeclared';
  const parser = new SaxesParser({ xmlns: true, resolvePrefix });
  parser.on('attribute', () => {
    if ((attributes += 1) > MAX_ATTRIBUTES)
      throw new LimitReached(`an element has more than ${MAX_ATTRIBUTES} attributes`);
  });
  parser.on('opentag', (tag) => {
    attributes = 0;
    if (open.length === MAX_DEPTH) throw new LimitReached(`it is nested more than ${MAX_DEPTH} deep`);
    const node = nodeFor(nameOf(tag));
    open.push(node);
    if (!node) return;
    for (const attribute of Object.values(tag.attributes)) {
      const name = nameOf(attribute);
      if (name && attribute.uri !== NAMESPACES.rdf) add(node, name, attribute.value);
    }
  });
  parser.on('closetag', () => {
    open.pop();
    if (open.length === rdfDepth) rdfDepth = -1;
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', ({ message }) => {
    parsed.fault ??= message.replace(/^(\d+):\d+: ([^:.]*).*/s, 'its line $1 is not well-formed XML ($2)');
    if ((faults += 1) > MAX_FAULTS) throw new LimitReached();
  });
  try {
    parser.write(xml).close();
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    parsed.fault ??= error.message;
  }
  if (!hasRdf) parsed.fault ??= 'it holds no XMP';
  return parsed;
}

/** The nodes at a path of names below `node`. */
export function nodesAt(node: XmpNode, ...path: string[]): XmpNode[] {
  let found = [node];
  for (const name of path)
    found = found.flatMap(({ children }) => children.filter((child) => child.name === name));
  return found;
}

/** A property's value, or the items of its list, with the default language's first. */
export function valuesOf(node: XmpNode, name: string): string[] {
  const property = node.children.find((child) => child.name === name);
  if (!property) return [];
  const items = nodesAt(property, 'rdf:li');
  const preferred = items.find((item) => valueOf(item, 'xml:lang') === 'x-default');
  const ordered = preferred ? [preferred, ...items.filter((item) => item !== preferred)] : items;
  return (items.length > 0 ? ordered : [property]).map(({ text }) => text.trim()).filter(Boolean);
}

export function valueOf(node: XmpNode, name: string): string | undefined {
  return valuesOf(node, name)[0];
}
