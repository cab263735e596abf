import { closest, distance } from 'fastest-levenshtein';
import { platformError } from '../error-codes.js';
import { withoutPasswords } from '../secrets.js';
import { type FileEntry, readSettingsFile } from './file.js';
import { type Setting, type SettingGroup, type SettingsOf, WRONG_VALUE } from './setting.js';

type Variables = Readonly<Record<string, string | undefined>>;
type Given = Partial<FileEntry>;

export interface LoadOptions {
  /** Every setting of the product, since one file may serve all the services. */
  known?: readonly string[];
  /** Those that this command cannot do without. */
  required?: readonly string[];
  warn?(sentence: string): void;
}

function unknownName(name: string, known: readonly string[]): string {
  const nearest = closest(name, known);
  return distance(name, nearest) <= 4 ? `is not a setting. Did you mean ${nearest}?` : 'is not a setting.';
}

/** In the file, `GALLERY_PREVIEW_COUNT` may also be written `preview_count` or `previewCount`. */
function variableName(key: string): string {
  const name = key
    .replace(/([a-z\d])([A-Z][a-z])/g, '$1_$2')
    .replaceAll('-', '_')
    .toUpperCase();
  return name.startsWith('GALLERY_') ? name : `GALLERY_${name}`;
}

/** What was given, by name. A variable wins over the file, and an empty one counts as unset. */
function gather(variables: Variables, known: readonly string[], faults: string[]): Map<string, Given> {
  const given = new Map<string, Given>();
  if (variables.GALLERY_CONFIG) {
    const file = readSettingsFile(variables.GALLERY_CONFIG);
    faults.push(...file.faults);
    for (const entry of file.entries) {
      const name = variableName(entry.key);
      if (!known.includes(name)) faults.push(`${entry.where()}: ${entry.key} ${unknownName(name, known)}`);
      else if (given.has(name)) faults.push(`${entry.where()}: ${name} is set twice.`);
      else if ((entry.value ?? '') !== '') given.set(name, entry);
    }
  }
  for (const name of known) if (variables[name]) given.set(name, { value: variables[name] });
  return given;
}

function parse(name: string, setting: Setting<unknown>, given: Given, faults: string[]): unknown {
  const result = setting.schema.safeParse(given.value);
  for (const { path, message, code } of result.error?.issues ?? []) {
    const where = given.where ? `${given.where(path)}: ` : '';
    const part = path.map((step) => `[${JSON.stringify(step)}]`).join('');
    const shown = setting.secret
      ? 'something else'
      : withoutPasswords(JSON.stringify(given.value)).slice(0, 200);
    const detail =
      message !== WRONG_VALUE && code !== 'invalid_union'
        ? `: ${message.replace(/\.$/, '')}`
        : `, got ${shown}`;
    faults.push(`${where}${name}${part}: expected ${setting.expected}${detail}.`);
  }
  return result.data;
}

/** Reads a group of settings from the variables and the file that they name, and reports every fault at once. */
export function loadSettings<G extends SettingGroup>(
  group: G,
  variables: Variables,
  options: LoadOptions = {},
): SettingsOf<G> {
  const known = options.known ?? Object.keys(group);
  const faults: string[] = [];
  const given = gather(variables, known, faults);
  for (const name of Object.keys(variables)) {
    if (name.startsWith('GALLERY_') && name !== 'GALLERY_CONFIG' && !known.includes(name)) {
      options.warn?.(`${name} ${unknownName(name, known)}`);
    }
  }

  const values: Record<string, unknown> = {};
  for (const [name, setting] of Object.entries(group)) {
    const entry = given.get(name);
    values[name] = entry ? parse(name, setting, entry, faults) : setting.fallback;
    if (!entry && options.required?.includes(name)) faults.push(`${name}: must be set. ${setting.about}`);
  }
  for (const [name, setting] of Object.entries(group)) {
    const wrong = given.has(name) && values[name] === undefined;
    const clash = wrong ? undefined : setting.check?.(values[name], values);
    if (clash) faults.push(`${name}: ${clash}`);
  }

  if (faults.length === 0) return values as SettingsOf<G>;
  const list = `${faults.length} settings are wrong:\n${faults.map((fault) => `  - ${fault}`).join('\n')}`;
  throw platformError('settings-invalid', { faults: faults.length === 1 ? faults.join() : list });
}
