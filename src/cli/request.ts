// From a file and the options on the command line to a request for the compiler.
import { builtin } from '../../runtime/host/node.js';
import { LANGUAGES, languageNamed, languageOfFile } from '../languages/index.js';
import type { Request } from '../program/compiled.js';
import type { Language, Purpose, Settings } from '../program/front-end.js';
import { Failure } from './failure.js';

export interface SourceOptions extends Settings {
  readonly language?: string;
  readonly specialise?: boolean;
}

export function requestFor(file: string, purpose: Purpose, options: SourceOptions): Request {
  const { verbose, filter, include, link } = options;
  for (const path of [file, ...(include ?? [])]) checkReadable(path);
  return {
    path: file,
    language: chooseLanguage(file, options.language).name,
    cwd: process.cwd(),
    purpose,
    settings: { verbose, filter, include, link },
    specialise: options.specialise !== false && process.env.KOINE_SPECIALISE !== '0',
  };
}

/** The flags that hand these options on to another `koine` process. */
export function flagsOf(options: SourceOptions): string[] {
  return [
    ...(options.specialise === false ? ['--no-specialise'] : []),
    ...(options.verbose ? ['--verbose'] : []),
    ...(options.link ?? []).map((library) => `--link=${library}`),
  ];
}

export function chooseLanguage(file: string, name: string | undefined): Language {
  const language = name === undefined ? languageOfFile(file) : languageNamed(name);
  if (language) return language;
  const known = LANGUAGES.map((entry) => `${entry.name} (${entry.extension})`).join(', ');
  const fault =
    name === undefined
      ? `cannot tell the language of ${file}; name it with --language`
      : `unknown language '${name}'`;
  throw new Failure(`${fault}\nThe languages are ${known}.`);
}

export function checkReadable(file: string): void {
  const fs = builtin('fs');
  const status = fs.statSync(file, { throwIfNoEntry: false });
  if (status === undefined) throw new Failure(`cannot read ${file}: no such file`);
  if (status.isDirectory()) throw new Failure(`cannot read ${file}: it is a folder`);
}
