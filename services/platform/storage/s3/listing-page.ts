import { text } from 'node:stream/consumers';
import type { Client } from 'minio';
import { SaxesParser } from 'saxes';

// `minio` has a call for this, but it leaves entities such as `&#39;` undecoded, trims text, reads a key or
// token that looks like a number as one, URL-decodes keys that were not encoded, and drops the storage class.

export interface ListedObject {
  name: string;
  size: number;
  lastModified: Date;
  etag: string;
  storageClass: string;
  /** Whether a restored copy can be read. Not every server says, and none does unless asked. */
  restored: boolean;
}

export interface ListingPage {
  objects: ListedObject[];
  /** Undefined on the last page. */
  nextToken: string | undefined;
}

export interface PageRequest {
  bucketName: string;
  prefix: string;
  /** Empty for the first page. */
  token: string;
  maxKeys: number;
  /** Leaves out what is in folders below the prefix. */
  shallow?: boolean;
  askRestored?: boolean;
}

/** The text of the elements that hold no others, by their names. */
type Fields = Partial<Record<string, string>>;

function readFields(xml: string): { page: Fields; contents: Fields[]; folders: string[] } {
  const page: Fields = {};
  const contents: Fields[] = [];
  const folders: string[] = [];
  const path: string[] = [];
  let value = '';
  const parser = new SaxesParser();
  parser.on('opentag', ({ name }) => {
    if (path.push(name) === 2 && name === 'Contents') contents.push({});
    value = '';
  });
  parser.on('text', (part) => (value += part));
  parser.on('cdata', (part) => (value += part));
  parser.on('closetag', ({ name }) => {
    const fields = path.length === 2 ? page : path[1] === 'Contents' && contents.at(-1);
    if (fields && path[0] === 'ListBucketResult') fields[name] = value;
    if (path[1] === 'CommonPrefixes' && name === 'Prefix') folders.push(value);
    path.pop();
  });
  parser.write(xml).close();
  return { page, contents, folders };
}

/** What XML cannot hold, not even escaped. */
const NOT_XML = /[^\t\n\r -\ufffd\u{10000}-\u{10ffff}]/gu;

/**
 * SeaweedFS's token is the page's last key, with U+FFFD for each character that XML cannot hold. Sent back
 * like that, it would skip or repeat keys.
 */
function repairToken(token: string, names: readonly string[]): string {
  if (!token.includes('\ufffd')) return token;
  const name = names.findLast((each) => each.replace(NOT_XML, '\ufffd') === token);
  if (name === undefined) throw new Error('its listing stops at a name with a control character');
  return name;
}

/** Throws on an answer that is not a whole page, since what it lacks would pass for deleted. */
export function parsePage(xml: string): ListingPage {
  const { page, contents, folders } = readFields(xml);
  const isLast = page.IsTruncated?.trim() === 'false';
  const token = page.NextContinuationToken ?? '';
  if (!isLast && token === '') throw new Error('its listing was cut short');
  const decode = (key: string): string =>
    page.EncodingType === 'url' ? decodeURIComponent(key.replaceAll('+', ' ')) : key;
  const objects = contents.map((fields) => {
    const size = Number(fields.Size);
    const lastModified = new Date(fields.LastModified ?? '');
    if (!fields.Key || Number.isNaN(size + lastModified.getTime())) {
      throw new Error('its listing has an object with no name, size or date');
    }
    return {
      name: decode(fields.Key),
      size,
      lastModified,
      etag: fields.ETag ?? '',
      storageClass: fields.StorageClass ?? '',
      restored: fields.IsRestoreInProgress === 'false',
    };
  });
  const names = [...folders.map(decode), ...objects.map(({ name }) => name)];
  return { objects, nextToken: isLast ? undefined : repairToken(token, names) };
}

/** As a signature needs it: `encodeURIComponent` leaves these five as they are. */
function encode(value: string): string {
  return encodeURIComponent(value).replace(
    /[!'()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export async function fetchPage(
  client: Client,
  { bucketName, prefix, token, maxKeys, shallow, askRestored }: PageRequest,
): Promise<ListingPage> {
  const start = (token && `continuation-token=${encode(token)}&`) + (shallow ? 'delimiter=%2F&' : '');
  const query = `${start}encoding-type=url&list-type=2&max-keys=${maxKeys}&prefix=${encode(prefix)}`;
  const headers = askRestored ? { 'x-amz-optional-object-attributes': 'RestoreStatus' } : undefined;
  return parsePage(await text(await client.makeRequestAsync({ method: 'GET', bucketName, query, headers })));
}
