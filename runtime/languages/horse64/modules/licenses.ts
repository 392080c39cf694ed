// The licence functions of `system`. The compiler hands each the project's licence files.
import type { Steps } from '../../../values/tasks.js';
import { textLength } from '../../../values/text.js';
import { expectStr, expectWhole } from '../expect.js';
import { NativeObject, type Value } from '../values.js';
import { atOnce } from './streams.js';
import { textfmt } from './text.js';

type Files = readonly (readonly [name: string, text: string])[];

const repeated = (text: string, count: number): string => text.repeat(Math.max(0, count));

export const licenses = {
  program_licenses_as_list: (files: Files): Steps =>
    atOnce(files.map(([file_name, text]) => new NativeObject('License', { file_name, text }))),
  program_license_text(
    files: Files,
    width: Value = 79,
    blankLines: Value = 1,
    lineBreak: Value = '\n',
  ): Steps {
    const sections = files.map(([name, text]) => {
      const rule = repeated('-', Math.floor((expectWhole(width) - textLength(name)) / 2) - 1);
      return `${rule} ${name} ${rule}\n${textfmt.wrap(text.trim(), width)}\n`;
    });
    return atOnce(sections.join(repeated(expectStr(lineBreak), expectWhole(blankLines))));
  },
};
