#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Argument, Command, Option } from 'commander';
import { GalleryError } from '../platform/errors.js';
import { packageFile } from '../platform/package-files.js';
import { ALL_SERVICE_NAMES } from '../platform/rpc/contracts.js';

/** A command's code is loaded only when it runs. */
function lazily<A extends unknown[]>(
  load: () => Promise<(...args: A) => Promise<void> | void>,
): (...args: A) => Promise<void> {
  return async (...args) => (await load())(...args);
}

const { version, description } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as {
  version: string;
  description: string;
};
const program = new Command('vitrine').description(description).version(version);
const data = new Option(
  '--data <DIR>',
  "the data folder of a gallery on this machine (default: this user's own)",
);

program
  .command('serve')
  .description('run the whole gallery, and start a scan')
  .argument('[PHOTOS]', 'a folder or s3://bucket/prefix (default: GALLERY_PHOTO_STORAGE, else a demo)')
  .addOption(data)
  .option('--port <N>', 'the port to listen on (default: 8080)')
  .option('--host <H>', 'the address to listen on (default: 127.0.0.1)')
  .option('--photos-moved', "confirm that this gallery's photos are now in PHOTOS")
  .action(lazily(async () => (await import('./commands/serve.js')).serve));

program
  .command('service')
  .description('run one service of a cluster')
  .addArgument(new Argument('<NAME>', 'the service').choices(ALL_SERVICE_NAMES))
  .action(lazily(async () => (await import('./commands/service.js')).service));

program
  .command('scan')
  .description('scan the photos of a running gallery')
  .option('--full', 'read every file again')
  .option('--dry-run', 'show what would change, and change nothing')
  .option('--allow-removals', 'go ahead although many photos are missing')
  .option('--show-new-text', 'show the captions, keywords and names that an upgrade has read')
  .option('-v, --verbose', 'list every change and problem')
  .addOption(data)
  .action(lazily(async () => (await import('./commands/scan.js')).scan));

program
  .command('link')
  .description('print a sign-in link for a user of a running gallery')
  .argument('<USER>', "the user's name")
  .option('--create-admin', 'first make the user, or enable them, and make them an admin')
  .addOption(data)
  .action(lazily(async () => (await import('./commands/link.js')).link));

program
  .command('import')
  .description('take over another gallery')
  .command('myks')
  .description('take over a myks-gallery database, with its ids, users and policies')
  .argument('<FILE>', 'the JSON of "manage.py dumpdata auth gallery", or - for standard input')
  .option('--dry-run', 'check it, and change nothing')
  .addOption(data)
  .action(lazily(async () => (await import('./commands/import-myks.js')).importMyks));

program
  .command('backup')
  .description('save everything that a scan cannot rebuild')
  .argument('<FILE>', 'the file to write, or - for standard output')
  .addOption(data)
  .action(lazily(async () => (await import('./commands/backup.js')).backup));

program
  .command('restore')
  .description('put a backup in the place of all that a running gallery holds')
  .argument('<FILE>', 'the backup, or - for standard input')
  .option('--replace', 'go ahead although the gallery holds decisions of its own')
  .addOption(data)
  .action(lazily(async () => (await import('./commands/backup.js')).restore));

program
  .command('nginx-config')
  .description('print a whole nginx.conf for the current settings')
  .requiredOption('--listen <HOST:PORT>', 'where nginx listens')
  .requiredOption('--gateway <HOST:PORT>', 'where the gateway listens; several with commas between')
  .requiredOption('--dir <DIR>', "the folder for nginx's pid, logs and cache")
  .option('--output <FILE>', 'write it to a file')
  .option('--resolver <IP>', 'look names up again as they expire, with this DNS server or with "system"')
  .option('--trust <CIDRS>', 'the proxies in front of nginx, with commas between')
  .option('--user <NAME[:GROUP]>', "the user of nginx's workers (default: this one)")
  .option('--stdout-logs', 'log to standard output and error')
  .option('--ca <FILE>', 'the authorities for an https S3 server')
  .addOption(data)
  .action(lazily(async () => (await import('./commands/nginx-config.js')).nginxConfig));

program
  .command('doctor')
  .description('check the settings and each server, and say what to fix')
  .argument('[PHOTOS]', 'the photos to check (default: GALLERY_PHOTO_STORAGE, else those last served)')
  .addOption(
    new Option('--service <NAME>', 'check only what this service uses (default: GALLERY_SERVICE)').choices(
      ALL_SERVICE_NAMES,
    ),
  )
  .addOption(data)
  .action(lazily(async () => (await import('./commands/doctor.js')).doctor));

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on('error', () => undefined);
try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof GalleryError ? error.message : error);
  process.exitCode = 1;
}
// Exit without waiting for a render in hand, but not before a pipe has taken all the output.
await Promise.all(
  [process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))),
);
process.exit();
