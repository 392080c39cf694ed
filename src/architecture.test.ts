// Imports point one way.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../fixtures/harness.js';
import { LANGUAGES } from './languages/index.js';

const files = ['src', 'runtime']
  .flatMap((top) =>
    fs
      .readdirSync(path.join(ROOT, top), { recursive: true, encoding: 'utf8' })
      .map((file) => path.join(top, file)),
  )
  .filter((file) => file.endsWith('.ts') && !file.endsWith('.test.ts'));

const textOf = (file: string) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const languageOf = (file: string) => /languages\/(\w+)\//.exec(file)?.[1];

const imports = files.flatMap((file) =>
  [
    ...textOf(file).matchAll(
      /^(?:import|export|\})( type)?(?: .*)? from '(.*)';$|import\('(\..*?)'\)/gm,
    ),
  ].map(([, type, fixed, late]) => {
    const specifier = fixed ?? late;
    const target = specifier.startsWith('.') ? path.join(path.dirname(file), specifier) : specifier;
    return { file, target, isType: type !== undefined };
  }),
);

test('the imports are found', () => {
  expect(imports).toContainEqual({
    file: 'src/cli/main.ts',
    target: 'src/cli/run.js',
    isType: false,
  });
});

test('only the list of languages reaches into a language from outside', () => {
  const reaching = imports.filter(
    ({ file, target }) => languageOf(target) && languageOf(target) !== languageOf(file),
  );
  expect(new Set(reaching.map(({ file }) => file))).toEqual(new Set(['src/languages/index.ts']));
});

test('shared code names no language', () => {
  const names = new RegExp(`\\b(${LANGUAGES.map(({ title }) => title).join('|')})\\b`, 'i');
  const shared = files.filter((file) => !file.includes('languages/'));
  expect(shared.filter((file) => names.test(textOf(file)))).toEqual([]);
});

test('the runtime imports neither the compiler nor Node', () => {
  const ofRuntime = imports.filter(({ file }) => file.startsWith('runtime/'));
  expect(ofRuntime.filter(({ target }) => target.startsWith('src/'))).toEqual([]);
  expect(ofRuntime.filter(({ target, isType }) => target.startsWith('node:') && !isType)).toEqual(
    [],
  );
});

test('values do not reach the host', () => {
  const ofValues = imports.filter(({ file }) => file.startsWith('runtime/values/'));
  expect(ofValues.filter(({ target }) => !/^runtime\/(values|packages)\//.test(target))).toEqual(
    [],
  );
});
