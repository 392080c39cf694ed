// `koine new`.
import fs from 'node:fs';
import path from 'node:path';
import { write } from '../../runtime/host/output.js';
import { DEFAULT_LANGUAGE } from '../languages/index.js';
import { Failure } from './failure.js';
import { chooseLanguage } from './request.js';

export async function createProject(folder: string, options: { language?: string }): Promise<void> {
  const language =
    options.language === undefined ? DEFAULT_LANGUAGE : chooseLanguage('', options.language);
  const files = Object.entries(
    (await language.load()).scaffold(path.basename(path.resolve(folder))),
  );
  const taken = files
    .map(([file]) => path.join(folder, file))
    .filter((file) => fs.lstatSync(file, { throwIfNoEntry: false }));
  if (taken.length > 0)
    throw new Failure(`nothing was written, because these exist already: ${taken.join(', ')}`);
  for (const [file, content] of files) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), content, { flag: 'wx' });
  }
  const main = files.map(([file]) => file).find((file) => path.parse(file).name === 'main');
  write(
    `Made a project in ${language.title}. Next:\n  cd ${folder}\n  koine run ${main}\n  koine test\n`,
  );
}
