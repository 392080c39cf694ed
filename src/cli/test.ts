// `koine test`.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { write } from '../../runtime/host/output.js';
import { LANGUAGES, languageOfFile } from '../languages/index.js';
import type { Language } from '../program/front-end.js';
import { frontEndOf } from '../program/lazy.js';
import { Failure } from './failure.js';
import { chooseLanguage, flagsOf } from './request.js';
import { run, type RunOptions } from './run.js';

const SKIPPED_FOLDERS = /^(\..*|\w+_modules)$/;

export async function test(target: string | undefined, options: RunOptions): Promise<void> {
  const isFolder =
    target === undefined || fs.statSync(target, { throwIfNoEntry: false })?.isDirectory();
  const files = isFolder ? await findTests(target, options.language) : [target];
  if (files.length === 0) throw new Failure(`there are no tests in ${target ?? 'this folder'}`);
  if (files.length === 1) return run(files[0], [], options, 'test');

  // Each file gets a process of its own, since a test may exit or leave a server running.
  const flags = [
    ...flagsOf(options),
    ...(options.filter === undefined ? [] : [`--filter=${options.filter}`]),
  ];
  const failed = files.filter((file) => {
    write(`${file}\n`);
    return (
      spawnSync(process.execPath, [process.argv[1], 'test', ...flags, '--', file], {
        stdio: 'inherit',
      }).status !== 0
    );
  });
  write(`\n${files.length - failed.length} of ${files.length} test files passed\n`);
  for (const file of failed) write(`  failed: ${file}\n`);
  if (failed.length > 0) process.exitCode = 1;
}

async function findTests(
  folder: string | undefined,
  languageName: string | undefined,
): Promise<string[]> {
  const languages = languageName === undefined ? LANGUAGES : [chooseLanguage('', languageName)];
  const found: string[] = [];
  for (const file of sourcesIn(folder ?? '.', languages)) {
    const frontEnd = await frontEndOf(languageOfFile(file) as Language).load();
    if (folder === undefined && file === frontEnd.defaultTestFile) return [file];
    if (frontEnd.isTestFile(path.basename(file), fs.readFileSync(file, 'utf8'))) found.push(file);
  }
  return found;
}

function* sourcesIn(folder: string, languages: readonly Language[]): Generator<string> {
  const entries = fs
    .readdirSync(folder, { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  for (const entry of entries) {
    const isSource = languages.some(({ extension }) => entry.name.endsWith(extension));
    if (isSource && !entry.isDirectory()) yield path.join(folder, entry.name);
  }
  for (const entry of entries) {
    if (entry.isDirectory() && !SKIPPED_FOLDERS.test(entry.name))
      yield* sourcesIn(path.join(folder, entry.name), languages);
  }
}
