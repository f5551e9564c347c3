import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const unusedVars = ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }];

export default defineConfig(
  { ignores: ['dist', '**/.tmp'] },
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
    rules: { '@typescript-eslint/no-unused-vars': unusedVars },
  },
  { files: ['test/**/*.{ts,cts,mts}'], extends: [ts.configs.recommended] },
  {
    // `export =` of a function merged with a namespace is what makes `require` callable and typed.
    files: ['**/*.cts'],
    rules: { '@typescript-eslint/no-namespace': 'off', '@typescript-eslint/no-require-imports': 'off' },
  },
);
