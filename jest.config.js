export default {
  roots: ['services', 'test'],
  testRegex: '\\.test\\.tsx?$',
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
  maxWorkers: 2,
  workerIdleMemoryLimit: '1GB',
};
