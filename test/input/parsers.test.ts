// Any input, for the project's small parsers. The larger ones have such a test beside their code: patterns,
// dates in paths, the dump, media headers, claims, ranges, archive names and the way back after signing in.
import { validateHeaderValue } from 'node:http';
import { isIPv6 } from 'node:net';
import { posix } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { networkOf } from '../../services/platform/hosts.js';
import { restoredEntry } from '../../services/access/transfer/calls.js';
import { Form } from '../../services/gateway/admin/form.js';
import { credentialOf } from '../../services/gateway/http/visits.js';
import { parseId } from '../../services/gateway/http/urls.js';
import { LANGUAGES } from '../../services/i18n/catalogues.js';
import { translatorFor } from '../../services/i18n/translator.js';
import { percentEncode } from '../../services/gateway/media/delivery/paths.js';
import { sendfileHeader } from '../../services/gateway/media/delivery/x-sendfile.js';
import { followVisit } from '../../services/gateway/pages/lists/last-visit.js';
import { readBackup } from '../../services/gateway/transfer/backup-file.js';
import { platformError } from '../../services/platform/error-codes.js';
import {
  parseRenditionKey,
  presetsOf,
  renditionKey,
  renditionSettings,
} from '../../services/media/renditions.js';
import { loadSettings } from '../../services/platform/settings/load.js';
import { packManifest, manifestEntry } from '../../services/media/manifest.js';
import { toStatus } from '../../services/platform/rpc/status.js';
import { isSafeKey, keyToBytes, nameToKey } from '../../services/platform/storage/keys.js';
import { isSafeObjectKey } from '../../services/platform/storage/s3/listing.js';
import { decodeTextFile } from '../../services/platform/text-file.js';
import { parseStream, posterArguments } from '../../services/resizer/video/commands.js';
import { parseDate } from '../../services/scanner/metadata/dates.js';
import { notesOfIptc } from '../../services/scanner/metadata/iptc.js';
import { summarise } from '../../services/scanner/metadata/summary.js';
import { textDecoderFor } from '../../services/scanner/metadata/text.js';
import { notesOfXmp } from '../../services/scanner/metadata/xmp.js';
import { startOf } from '../../services/scanner/naming/calendar.js';
import { readFileDate } from '../../services/scanner/naming/file-dates.js';
import { xmp as packetOf } from '../support/media/containers.js';
import { textOf } from '../support/odd-input.js';

const OPTIONS = { seed: 11, numRuns: 500 };
const holds = (...args) => fc.assert(fc.property(...args), OPTIONS);
const bytes = fc.uint8Array().map((array) => Buffer.from(array));
const isId = (value) => value >>> 0 === value;

describe('keys', () => {
  const keys = textOf('/', '/', '..', '.', '\\', 'a', '\uf7ae', '\uf7af', '\uf780');

  test('a safe key stays in its root, in a folder and in a bucket', () =>
    holds(keys, (key) => {
      const path = `/root/${keyToBytes(key).toString('latin1')}`;
      if (isSafeKey(key)) expect(posix.normalize(path)).toBe(path);
      if (isSafeObjectKey(key))
        expect(posix.normalize(`/root/${key.replaceAll('\\', '/')}`)).toMatch(/^\/root(\/|$)/);
    }));

  test('any name has a key that leads back to it', () =>
    holds(fc.oneof(bytes, keys.map(Buffer.from)), (name) => {
      expect(keyToBytes(nameToKey(name))).toEqual(name);
    }));

  test('any path is one line to a web server', () =>
    holds(bytes, (path) => {
      expect(percentEncode(path)).toMatch(/^[\w./%-]*$/);
      validateHeaderValue('X-Sendfile', sendfileHeader(path, 'raw') ?? '');
    }));

  test("a rendition's key is in the cache's own folder, whatever a record says of its content", () => {
    const preset = presetsOf(loadSettings(renditionSettings, {})).get('thumb');
    holds(textOf('../', 'ab', '0'), (contentVersion) => {
      const entry = manifestEntry(packManifest([{ id: 1, contentVersion }]), 0);
      expect(parseRenditionKey(renditionKey(entry.contentVersion, preset, 'jpeg'))).toMatchObject({
        contentVersion: entry.contentVersion,
      });
    });
  });
});

describe('requests', () => {
  test('an id is a 32-bit number', () =>
    holds(textOf('0', '9', '4294967296', '-', 'e', '.'), (text) => isId(parseId(text))));

  test('no cookie makes an admin', () =>
    holds(textOf('vitrine_session=a;', 'vitrine_view_as=', 'user:', 'share:', '9', ';'), (cookie) => {
      const { apiToken, viewAs } = credentialOf({ headers: { cookie } }, ['token']);
      expect([apiToken, isId(viewAs?.shareId ?? 0)]).toEqual([undefined, true]);
    }));

  test('the cookie of the last visit is written back in its own form', () =>
    holds(textOf('_', '_', 'a.1', '7'), (cookie) => {
      expect(followVisit(cookie, 'b.2', 1000).cookie ?? 'a_a_1').toMatch(/^[a-z\d.]*_[a-z\d.]*_\d+$/);
    }));

  test('any Accept-Language gives a language that can write dates', () =>
    holds(textOf('fr', 'en', '-', 'CA', ',', ';q=', '0.5', '*'), (header) => {
      const t = translatorFor({ headers: { 'accept-language': header } });
      expect(LANGUAGES).toContain(t.language);
      expect(t.date('2023-01-31')).toContain('2023');
    }));

  test("a form's way back stays in the admin UI", () =>
    holds(textOf('/', '..', '%2e', '.', '\\', '?', 'a'), (rest) => {
      const back = new Form(new URLSearchParams({ back: `/admin/${rest}` }).toString()).back('/admin/');
      expect(new URL(back, 'http://gallery').href).toMatch(/^http:\/\/gallery\/admin\//);
    }));

  test('any address counts as a short one, and IPv6 by its network', () =>
    holds(fc.oneof(fc.ipV6(), textOf(':', '::', '1', '.', '%')), (address) => {
      expect(networkOf(address).length).toBeLessThanOrEqual(64);
      if (isIPv6(address)) expect(networkOf(address)).toMatch(/^([\da-f]+(:[\da-f]+){3}|[\d.]+)$/);
    }));

  test('a refusal can be sent over gRPC wherever it is cut', () =>
    holds(fc.nat(3), (shift) => {
      const { details } = toStatus(
        platformError('settings-invalid', { faults: 'a'.repeat(shift) + '😀'.repeat(1100) }),
      );
      return details.isWellFormed();
    }));
});

describe('metadata', () => {
  const isReal = (clock) => !clock || new Date(`${clock}Z`).toISOString().startsWith(clock);
  const dates = textOf('2023', '02', '31', '24', '00', '60', '12', ':', '-', '_', ' ');

  test('a date is real, or there is none', () =>
    holds(dates, (text) => {
      const named = readFileDate(`2023${text}`);
      return isReal(parseDate(`2023${text}`)?.clock) && isReal(named && startOf(named.date));
    }));

  test('XMP and IPTC give text without controls', () => {
    const xmp = textOf(
      ...['<dc:title>', '</dc:title>', '<dc:subject><rdf:Bag>', '</dc:subject>', '<rdf:li>', '</rdf:li>'],
      ...['&#0;', '&#xd800;', '&#x110000;', '&LT;', '<![CDATA[', 'tiff:Model="', 'a'],
    ).map((text) => notesOfXmp(Buffer.from(packetOf(text)), textDecoderFor()));
    const iptc = bytes.map((rest) => [
      notesOfIptc(Buffer.concat([Buffer.of(0x1c, 2, 120), rest]), textDecoderFor()),
    ]);
    holds(fc.oneof(xmp, iptc), (notes) => {
      const { caption, title, keywords, camera } = summarise(notes);
      expect([caption, title, camera, ...keywords].join('')).not.toMatch(/[^\P{Cc}\n]|\p{Cs}/u);
    });
  });

  test('nothing that ffmpeg quotes from a file gets into its next arguments', () => {
    const source = { url: 'file:/dev/fd/3', format: 'mov', maxPixels: 1 };
    const argumentsAfter = (text) =>
      posterArguments(source, parseStream(`  Stream #0:0: Video: h264 ${text}`), 0, true);
    const known = ['', ', 1x1', 'smpte2084', 'arib-std-b67'].map(argumentsAfter);
    holds(textOf('smpte2084', ',movie=a', ':', '[', ', 1x1'), (text) => {
      expect(known).toContainEqual(argumentsAfter(text));
    });
  });
});

describe('files', () => {
  test('a text file is text, or is refused', () =>
    holds(bytes, (content) => {
      let outcome;
      try {
        outcome = decodeTextFile(content);
      } catch (error) {
        return void expect(error.message).toContain('save it again as UTF-8');
      }
      expect(outcome.isWellFormed() && !outcome.includes('\0')).toBe(true);
    }));

  test('a damaged backup is read as it was written, or is refused', async () => {
    const pages = [{ photos: [{ id: 1 }] }, { journal: ['{}'] }, { end: true }];
    const lines = [{ vitrineBackup: 1, madeAt: '' }, ...pages].map((page) => `${JSON.stringify(page)}\n`);
    const whole = gzipSync(lines.join(''));
    const place = fc.nat(whole.length - 1);
    const property = fc.asyncProperty(
      place,
      fc.nat(255),
      fc.option(place, { freq: 2 }),
      async (at, value, cut) => {
        const damaged = Buffer.from(whole)
          .fill(value, at, at + 1)
          .subarray(0, cut ?? undefined);
        const outcome = await Readable.from(readBackup(Readable.from([damaged])))
          .toArray()
          .catch(({ kind }) => kind);
        expect([pages, 'invalid']).toContainEqual(outcome);
      },
    );
    await fc.assert(property, { ...OPTIONS, numRuns: 200 });
  });

  test("a backup's journal entry can be applied, or is refused", () => {
    const entryOf = (change) => JSON.stringify({ format: 1, changes: [change], replaced: [] });
    const change = fc.record({
      kind: fc.constantFrom('set-policy', 'put-user', 'put-group', 'put-link', 'delete-user', 'other'),
      target: fc.constantFrom('TARGET_PHOTO', 'TARGET_NONE'),
      ids: fc.constantFrom('1-3', '1-4000000000', '9007199254740993', null),
      ...Object.fromEntries(
        ['policy', 'user', 'group', 'link'].map((name) => [name, fc.jsonValue({ maxDepth: 1 })]),
      ),
    });
    holds(fc.oneof(change.map(entryOf), fc.json({ maxDepth: 1 })), (body) => {
      let entry;
      try {
        entry = restoredEntry(body);
      } catch (error) {
        return void expect(error.kind).toBe('invalid');
      }
      for (const { kind, ids } of entry.changes) {
        expect(kind).not.toMatch(/^put-/);
        if (kind === 'set-policy') expect(ids.length).toBeLessThanOrEqual(3);
      }
    });
  });
});
