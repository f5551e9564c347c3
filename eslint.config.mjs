import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const unusedVars = ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }];

// Top row first. A folder imports only from the rows below its own.
const ROWS = [
  ['sails-hooks', 'ponds', 'bonfire', 'openapi', 'sentences'],
  ['factory'],
  ['pipeline'],
  ['resolve', 'body', 'presets'],
  ['records'],
  ['config', 'exchange'],
  ['formats'],
  ['languages', 'logging'],
  ['hosts'],
  ['guard'],
  ['libraries'],
  ['fields'],
  ['error'],
  ['values'],
  ['types'],
];

// An allow-list, so that a new folder is out of everyone's reach until it has a row.
const direction = ROWS.flatMap((row, index) =>
  row.flatMap((folder) =>
    [1, 2].map((depth) => {
      const allowed = [folder, ...ROWS.slice(index + 1).flat()].join('|');
      const outside = `^(?:\\.\\.\\x2f){${depth},}(?!\\.\\.|(?:src\\x2f)?(?:${allowed})(?:\\x2f|$))`;
      const selectors = [
        ':matches(ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType)',
        ':matches(TSExternalModuleReference, CallExpression[callee.name="require"])',
      ];
      const message = `${folder}/ may import only from the rows below it.`;
      return {
        files: [`${folder === 'sails-hooks' ? '' : 'src/'}${folder}/${depth === 1 ? '' : '*/**/'}*ts`],
        rules: {
          'no-restricted-syntax': [
            'error',
            ...selectors.map((node) => ({ selector: `${node} > Literal[value=/${outside}/]`, message })),
          ],
        },
      };
    }),
  ),
);

export default defineConfig(
  direction,
  { ignores: ['dist', '*.js', '**/.tmp'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { 'no-unused-vars': unusedVars } },
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs' } },
  {
    files: ['{examples,test}/sails/**/*.js'],
    languageOptions: { globals: { sails: false, ErrorHandler: false, User: false } },
  },
  {
    files: ['{src,sails-hooks}/**/*.{ts,cts,mts}'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    // `require` is how an option's files stay unloaded until it is set.
    rules: {
      '@typescript-eslint/no-unused-vars': unusedVars,
      '@typescript-eslint/no-require-imports': 'off',
    },
  },
  { files: ['test/**/*.{ts,cts,mts}'], extends: [ts.configs.recommended] },
  {
    // `export =` of a function merged with a namespace is what makes `require` callable and typed.
    files: ['**/*.cts'],
    rules: { '@typescript-eslint/no-namespace': 'off', '@typescript-eslint/no-require-imports': 'off' },
  },
);
