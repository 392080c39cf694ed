#!/usr/bin/env node
// The `koine` command. A plain run is recognised here, so that it need not load the option parser.
import { languageOfFile } from '../languages/index.js';
import { reportFailure } from './failure.js';
import { run } from './run.js';

const words = process.argv.slice(2);
const [file = '', ...args] = words[0] === 'run' ? words.slice(1) : words;
const language = file.startsWith('-') ? undefined : languageOfFile(file);
const isPlainRun =
  language && (words[0] === 'run' || !language.hasCompilerFlags || args.length === 0);

try {
  if (isPlainRun) await run(file, args, {});
  else await (await import('./commands.js')).dispatch(words);
} catch (thrown) {
  reportFailure(thrown);
}
