#!/usr/bin/env node
import { Argument, Command } from 'commander';
import { GalleryError } from '../platform/errors.js';
import { SERVICE_NAMES } from '../platform/rpc/contracts.js';
import { serve } from './commands/serve.js';
import { service } from './commands/service.js';

const program = new Command('vitrine');
program
  .command('serve')
  .argument('[PHOTOS]')
  .option('--data <DIR>')
  .option('--port <N>')
  .option('--host <H>')
  .option('--photos-moved')
  .action(serve);
program.command('service').addArgument(new Argument('<NAME>').choices(SERVICE_NAMES)).action(service);

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof GalleryError ? error.message : error);
  process.exitCode = 1;
}
process.exit();
