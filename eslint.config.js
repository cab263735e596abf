import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const SERVICES = ['catalog', 'access', 'scanner', 'resizer', 'export', 'mail', 'gateway', 'cli'];
const TESTS = ['test/**', '**/*.test.{ts,tsx}'];

/** A service imports itself, platform, media, i18n and the generated contracts. Only cli wires them together. */
function boundary(folder) {
  const others = SERVICES.filter((name) => name !== folder).join('|');
  return {
    files: [`services/${folder}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^(\\.\\./)+(services/)?(${others})/`,
              message: 'Call another service through its gRPC contract.',
            },
          ],
        },
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['dist/', '.cache/', 'services/generated/'] },
  { linterOptions: { reportUnusedDisableDirectives: 'error' }, languageOptions: { globals: globals.node } },
  js.configs.recommended,
  ts.configs.strict,
  {
    files: ['services/**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { rules: { eqeqeq: 'error', '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
  { files: TESTS, languageOptions: { globals: globals.jest } },
  [...SERVICES.filter((name) => name !== 'cli'), 'platform', 'media', 'i18n'].map(boundary),
);
