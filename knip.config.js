/** @type {import('knip').KnipConfig} */
export default {
  // Files that no other file imports. knip finds the test files and the tools' configurations by itself.
  entry: [
    'services/cli/main.ts',
    // Started as a process or a thread of its own.
    'services/resizer/decoder/main.ts',
    'services/scanner/read/thread-main.ts',
    // Bundled for the browser.
    'services/gateway/browser/**/*.entry.{ts,css}',
    // Run by the scripts of package.json.
    'test/**/*.slow.ts',
    'test/bench/main.ts',
    'test/browser/screenshot.ts',
    'test/docs/write-settings.ts',
    'test/stored/write-fixture.ts',
    'test/support/stack.ts',
    // Started or imported by a name that is put together at run time.
    'test/bench/peers/bare-server.js',
    'test/e2e/suites/*.ts',
  ],
  // The generated types must be there for imports to resolve, but it is no fault if some go unused.
  project: ['{services,test,deploy}/**/*.{js,ts,tsx,css}', '!services/generated/**', '!test/fixtures/**'],
  // Follows @import, so that a style sheet that no page loads is reported.
  compilers: { css: (text) => (text.match(/(?<=@)import '[^']+';/g) ?? []).join('\n') },
  // The first two are loaded through createRequire(), which knip does not follow. The build copies files of the third.
  ignoreDependencies: ['libheif-js', '@photostructure/tz-lookup', 'world-atlas'],
  // Programs of the system, which a test runs.
  ignoreBinaries: ['mount', 'umount'],
};
