import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { choice, parsed, type Setting, text, withDefault } from '../../platform/settings/setting.js';
import { decodeTextFile } from '../../platform/text-file.js';
import { LANGUAGES } from '../../i18n/catalogues.js';
import { previewSettings } from '../../media/previews.js';

const MAX_FILE_BYTES = 1_000_000;

/** A file of the owner's look, read once at start. Its route holds its content's hash. */
export interface OwnFile {
  route: string;
  bytes: Buffer;
}

function ownFile(name: string, extensions: string[], about: string): Setting<OwnFile | undefined> {
  const read = (path: string): OwnFile | undefined => {
    const extension = extname(path).toLowerCase();
    const stats = statSync(path);
    if (!extensions.includes(extension) || !stats.isFile() || stats.size > MAX_FILE_BYTES) return undefined;
    const stored = readFileSync(path);
    const bytes = extension === '.css' ? Buffer.from(decodeTextFile(stored)) : stored;
    const hash = createHash('sha256').update(bytes).digest('hex').slice(0, 10);
    return { route: `/assets/${name}-${hash}${extension}`, bytes };
  };
  return parsed(`the path of a readable file (${extensions.join(', ')}) of at most 1 MB`, read, about);
}

/** A server of street maps. */
export interface MapTiles {
  template: string;
  /** Where browsers fetch the tiles. `{s}` in the host stands for a, b and c. */
  origins: string[];
}

/** An origin goes into the Content-Security-Policy, so its host may hold nothing that has a meaning there. */
const TILE_ORIGIN = /^https?:\/\/(\{s\}\.)?[a-z\d-]+(\.[a-z\d-]+)*(:\d+)?(?=\/\S*$)/i;

function parseMapTiles(given: string): MapTiles | undefined {
  const template = given.trim();
  const [origin] = TILE_ORIGIN.exec(template) ?? [];
  const complete = ['{z}', '{x}', '{y}'].every((part) => template.includes(part));
  if (!origin || !complete || /[{}]/.test(template.replace(/\{[zxysr]\}/g, ''))) return undefined;
  const origins = ['a', 'b', 'c'].map((letter) => new URL(origin.replace('{s}', letter)).origin);
  return { template, origins: [...new Set(origins)] };
}

export const pageSettings = {
  GALLERY_TITLE: withDefault('Gallery', text('The name of the gallery.')),
  ...previewSettings,
  GALLERY_LANGUAGE: choice(
    LANGUAGES,
    "The language of every page. Unset, each follows the visitor's browser.",
  ),
  GALLERY_LOGO: ownFile(
    'logo',
    ['.svg', '.png', '.jpg', '.jpeg', '.webp'],
    "An image shown beside the title, and as the site's icon.",
  ),
  GALLERY_STYLESHEET: ownFile(
    'own',
    ['.css'],
    "A style sheet that visitors' pages load after the gallery's.",
  ),
  GALLERY_HEADER_HTML: text("HTML shown at the top of visitors' pages, to everyone."),
  GALLERY_FOOTER_HTML: text("HTML shown at the foot of visitors' pages, to everyone."),
  GALLERY_MAP_TILES: parsed(
    'an http or https address with {z}, {x} and {y}, such as https://tile.openstreetmap.org/{z}/{x}/{y}.png',
    parseMapTiles,
    "Where visitors' browsers fetch street maps. Unset, the map is a built-in outline that asks no other site.",
  ),
  GALLERY_MAP_ATTRIBUTION: text(
    'The credit that the maker of those street maps asks for, as plain text. Unset, OpenStreetMap is credited.',
  ),
};
