import js from '@eslint/js';
import typescript from 'typescript-eslint';

export default typescript.config(
  { ignores: ['dist', 'fixtures/bench/js'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      // The type checker knows the globals, and the scripts fail at once on an unknown one.
      'no-undef': 'off',
      eqeqeq: ['error', 'smart'],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.ts'],
    ignores: ['**/*.test.ts', 'fixtures/**'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
);
