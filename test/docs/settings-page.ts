import { format, resolveConfig } from 'prettier';
import { SERVICE_NEEDS } from '../../services/cli/service-settings.js';
import { allSettings, processSettings } from '../../services/cli/settings.js';
import { packageFile } from '../../services/platform/package-files.js';

export const SETTINGS_PAGE = packageFile('docs/settings.md');

const INTRODUCTION = `# Settings

Settings are environment variables, or lines of a YAML file that \`GALLERY_CONFIG\` names. A flag wins over a variable, and a
variable over the file. An empty value counts as unset. Lists and maps are JSON in a variable.

\`\`\`yaml
GALLERY_TITLE: Our photos
preview_count: 4 # GALLERY_ may be left off, in any case
GALLERY_IGNORES:
  - '.*/rejects/' # single quotes keep backslashes as they are
\`\`\`

The file may be UTF-8 or UTF-16, with any line ends. Every wrong setting is reported at start, together, with its line. An
unknown key in the file is an error, and an unknown \`GALLERY_\` variable a warning.

"Read by" matters for \`vitrine service\`: each service needs only its own settings and secrets. \`npm run docs\` writes this page
from the code.
`;

/** A setting goes in the first section that it matches. */
const SECTIONS = [
  ['The gallery', /^(URL|API_TOKEN|API_URL|DATA|HOST|PORT|TRUSTED_PROXIES|(PHOTO|CACHE)_STORAGE)$/],
  ['[Scanning](scanning.md)', /^(PATTERNS|IGNORES|SCAN_|WATCH|LEGACY_ENCODING|FOLLOW_LINKS)/],
  ['[Pages](appearance.md)', /^(TITLE|PREVIEW_COUNT|LANGUAGE|LOGO|STYLESHEET|HEADER_HTML|FOOTER_HTML|MAP_)/],
  ['Signing in, by [link](access.md) and [OIDC](oidc.md)', /^(SESSION_|SIGN_IN_|OIDC_)/],
  ['[Mail](mail.md)', /^(SMTP_|MAIL_(?!ADDRESS)|NOTICE_)/],
  ['[Renditions](formats.md)', /^(RESIZE|PRERENDER|THUMBOR_|RENDER_|MAX_|FFMPEG)/],
  ['[Serving files](delivery.md)', /^(DELIVERY|SENDFILE_|BROWSER_CACHE_|ARCHIVE_|EXPORT_(PORT|ADVERTISE))/],
  ['[Backups](backup.md)', /^BACKUP_(?!S3_)/],
  ['[S3](servers.md)', /S3_/],
  ['The database, the bus and the services', /./],
];

function row(name, { fallback, expected, about }) {
  const services = Object.keys(SERVICE_NEEDS).filter((service) => name in SERVICE_NEEDS[service].reads);
  const readers = name in processSettings ? 'all' : services.join(', ') || 'commands';
  const shown =
    fallback === undefined ? '' : `\`${typeof fallback === 'string' ? fallback : JSON.stringify(fallback)}\``;
  const meaning = expected === 'text' ? about : `${about} Takes ${expected}.`;
  return `| \`${name}\` | ${shown} | ${meaning.replaceAll('|', '\\|')} | ${readers} |`;
}

export async function settingsPage() {
  const sectionOf = (name) => SECTIONS.find(([, pattern]) => pattern.test(name.replace('GALLERY_', '')));
  const tables = SECTIONS.map((section) => {
    const rows = Object.entries(allSettings).flatMap(([name, setting]) =>
      sectionOf(name) === section ? row(name, setting) : [],
    );
    // Aligned, these tables would be hundreds of columns wide.
    const head = [
      '<!-- prettier-ignore -->',
      '| Setting | Default | Meaning | Read by |',
      '| --- | --- | --- | --- |',
    ];
    return [`## ${section[0]}`, '', ...head, ...rows, ''].join('\n');
  });
  return format([INTRODUCTION, ...tables].join('\n'), {
    ...(await resolveConfig(SETTINGS_PAGE)),
    parser: 'markdown',
  });
}
