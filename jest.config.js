/**
 * These take long, and test what seldom changes or what other suites touch too. They run with
 * `npm run test:thorough`, or when they are named, so that `.ci/run` stays under 20 minutes.
 */
const LONG = [
  'services/resizer/video/converter.test.ts',
  'test/browser/admin-accessibility.test.ts',
  'test/browser/admin-features.test.ts',
  'test/browser/lightbox.test.ts',
  'test/browser/timeline.test.ts',
  'test/browser/versions.test.ts',
  'test/e2e/delivery/x-sendfile.test.ts',
  'test/e2e/moving-in.test.ts',
  'test/input/requests.test.ts',
];
const isNamed = (file) => process.argv.some((argument) => argument.endsWith(file));

export default {
  roots: ['services', 'test'],
  testRegex: '\\.test\\.tsx?$',
  testPathIgnorePatterns: process.env.TEST_THOROUGH === '1' ? [] : LONG.filter((file) => !isNamed(file)),
  testSequencer: './test/support/sequencer.js',
  extensionsToTreatAsEsm: ['.ts', '.tsx'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  transform: {
    '\\.tsx?$': [
      '@swc/jest',
      { jsc: { target: 'es2022', transform: { react: { runtime: 'automatic', importSource: 'preact' } } } },
    ],
  },
  globalSetup: './test/support/servers/before-run.js',
  globalTeardown: './test/support/servers/after-run.js',
  cacheDirectory: '.cache/jest',
  // Tests start real servers and wait for conditions; this bound only ends one that hangs.
  testTimeout: 120_000,
  // Each worker starts whole galleries, and most of its time is spent waiting for them.
  maxWorkers: 3,
  workerIdleMemoryLimit: '1GB',
};
