import { readFileSync } from 'node:fs';
import { isMap, isNode, isScalar, LineCounter, parseDocument } from 'yaml';
import { codeOf, messageOf } from '../errors.js';
import { decodeTextFile } from '../text-file.js';

export interface FileEntry {
  /** As it was written. */
  key: string;
  value: unknown;
  /** Names the file and the line of the value, or of a part of it. */
  where(path?: readonly PropertyKey[]): string;
}

export interface SettingsFile {
  entries: FileEntry[];
  faults: string[];
}

const PASTING_SLIPS = [
  [/^```/m, 'remove the lines of backticks around the settings'],
  [/^(?: *-| *[\w-]+:)?\u00a0/m, 'there is a no-break space here, so type its spaces again'],
] as const;

export function readSettingsFile(file: string): SettingsFile {
  let source: string;
  try {
    source = decodeTextFile(readFileSync(file)).replace(/\r\n?/g, '\n');
  } catch (error) {
    const why = codeOf(error) === 'ENOENT' ? 'it does not exist' : messageOf(error);
    return { entries: [], faults: [`GALLERY_CONFIG: ${file} cannot be read: ${why}.`] };
  }

  const lineCounter = new LineCounter();
  // Without pretty errors, a message never quotes a line that may hold a secret.
  const document = parseDocument(source, { lineCounter, prettyErrors: false, schema: 'core' });
  const at = (offset: number): string => `${file}, line ${lineCounter.linePos(offset).line}`;
  const faults = document.errors.map(({ pos, code, message }) => {
    const hint = code === 'BAD_DQ_ESCAPE' ? " Put a pattern in 'single quotes'." : '';
    return `${at(pos[0])}: ${message}.${hint}`;
  });
  // Text that was copied from a web page or a chat looks right, and YAML's own message would not say why it is not.
  for (const [slip, advice] of PASTING_SLIPS) {
    const offset = source.search(slip);
    if (offset >= 0) return { entries: [], faults: [`${at(offset)}: ${advice}.`] };
  }
  if (faults.length > 0 || document.contents === null) return { entries: [], faults };
  if (!isMap(document.contents)) {
    return { entries: [], faults: [`${file}: expected lines such as "GALLERY_TITLE: Our photos".`] };
  }

  const entries: FileEntry[] = [];
  for (const { key, value } of document.contents.items) {
    const name = String(isScalar(key) ? key.value : key);
    const where = (path: readonly PropertyKey[] = []): string => {
      const part: unknown = path.length > 0 ? document.getIn([name, ...path], true) : undefined;
      return at((isNode(part) ? part : key).range?.[0] ?? 0);
    };
    try {
      // A scalar keeps its spelling, so that a title of 2024.10 or a key of 007 is not read as a number.
      const read: unknown = isScalar(value) && value.value !== null ? value.source : value?.toJS(document);
      entries.push({ key: name, value: read, where });
    } catch (error) {
      faults.push(`${where()}: ${messageOf(error)}.`);
    }
  }
  return { entries, faults };
}
