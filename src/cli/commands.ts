// The commands and their options. Each command loads only when it is chosen.
import { Command, CommanderError } from 'commander';
import fs from 'node:fs';
import { write, writeError } from '../../runtime/host/output.js';
import { LANGUAGES, languageOfFile } from '../languages/index.js';
import { version } from '../program/installation.js';
import { Failure } from './failure.js';
import { run } from './run.js';

const gather = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export async function dispatch(words: readonly string[]): Promise<void> {
  const koine = describeCommands();
  try {
    await koine.parseAsync(spellOut(words, koine), { from: 'user' });
  } catch (thrown) {
    if (!(thrown instanceof CommanderError)) throw thrown;
    if (thrown.exitCode !== 0) throw new Failure('', 2);
  }
}

function describeCommands(): Command {
  const languages = LANGUAGES.map(({ name, extension }) => `${name} (${extension})`).join(', ');
  const koine = new Command('koine')
    .description(`Runs, builds and bundles scripts on Node.\nLanguages: ${languages}.`)
    .usage('<command> [options]\n       koine <file> [args...]')
    .version(version())
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: write, writeErr: writeError });
  const command = (usage: string, description: string): Command =>
    koine
      .command(usage)
      .description(description)
      .option('-l, --language <name>', 'the language, if the extension does not say');
  const compiling = (usage: string, description: string): Command =>
    command(usage, description)
      .option('--no-specialise', 'do not let inferred types shape the code')
      .option('--verbose', 'list the tests that run as part of compiling')
      .option('--link <library>', 'a C library to look for symbols in; may be repeated', gather);
  const shipping = (usage: string, description: string): Command =>
    compiling(usage, description)
      .option(
        '--include <file>',
        'compile in a file that is only named at run time; may be repeated',
        gather,
      )
      .option('--print', 'write the JavaScript to standard output');
  const debugging = (described: Command): Command =>
    described
      .option('--inspect [address]', 'let a debugger attach, at --inspect=[HOST:]PORT or port 9229')
      .option(
        '--inspect-brk [address]',
        'likewise, but wait for it and stop at the first statement',
      );

  debugging(compiling('run <file> [args...]', 'run a program'))
    .passThroughOptions()
    .action((file, args, options) => run(file, args, options));
  command('check <files...>', 'report faults without running anything')
    .option('--json', 'print the faults as a JSON array')
    .action(async (files, options) => (await import('./check.js')).check(files, options));
  shipping('build <files...>', 'write each file as a Node module, with its map and its types')
    .option('-o, --output <dir>', 'the folder to write to')
    .action(async (files, options) => (await import('./build.js')).build(files, options));
  shipping(
    'bundle <file>',
    'write one JavaScript file (-o app.mjs) or a standalone executable (-o app)',
  )
    .requiredOption('-o, --output <file>', 'the file to write')
    .option('--minify', 'make the JavaScript small')
    .option('--keep', "leave an executable's JavaScript beside it")
    .action(async (file, options) => (await import('./bundle.js')).bundle(file, options));
  debugging(compiling('test [file-or-dir]', "run tests with the language's own runner"))
    .option('--filter <text>', 'run only the tests whose names hold this')
    .action(async (target, options) => (await import('./test.js')).test(target, options));
  compiling('watch <file> [args...]', 'run again whenever the file or one of its imports is saved')
    .option('--test', "run the file's tests instead")
    .action(async (file, args, options) => (await import('./watch.js')).watch(file, args, options));
  koine
    .command('repl <language>')
    .description('try a language line by line')
    .action(async (language) => (await import('./repl.js')).repl(language));
  command('new <name>', 'make a project that runs and passes its tests').action(
    async (name, options) => (await import('./new.js')).createProject(name, options),
  );
  describeOpl(koine.command('opl').description('turn OPL into a tree or an execution plan'));
  return koine;
}

function describeOpl(opl: Command): void {
  const stages = [
    ['parse', 'write the syntax tree as JSON'],
    ['validate', 'write the errors as JSON'],
    ['compile', 'write the execution plan as JSON'],
  ] as const;
  for (const [stage, description] of stages) {
    opl
      .command(`${stage} <file>`)
      .description(description)
      .option('-o, --out <file>', 'the file to write, instead of standard output')
      .action(async (file, options) => (await import('./opl.js')).runOpl(stage, file, options));
  }
  opl
    .command('test')
    .argument('[cases]', 'a JSON file of cases', 'TESTS.cases.json')
    .description('run the cases in a file')
    .action(async (file) => (await import('./opl.js')).testOpl(file));
}

/** Turns the short forms, `koine FILE` and a compiler's `koine FILE -o OUT`, into commands. */
function spellOut(words: readonly string[], koine: Command): string[] {
  const [first = '--help'] = words;
  const isCommand = first === 'help' || koine.commands.some((command) => command.name() === first);
  if (/^(-h|--help|-V|--version)$/.test(first)) return [first];
  if (!isCommand && !first.startsWith('-') && !/[./\\]/.test(first) && !fs.existsSync(first))
    return [...words];
  const spelled = isCommand ? [...words] : (asCompilerCommand(words) ?? ['run', ...words]);
  // An optional value would swallow the file that follows a bare `--inspect`.
  const file = spelled.findIndex((word, index) => index > 0 && fs.existsSync(word));
  return spelled.map((word, index) =>
    index < file && /^--inspect(-brk)?$/.test(word) ? `${word}=9229` : word,
  );
}

const COMPILER_FLAGS: Readonly<Record<string, string | undefined>> = {
  '-fshow-intermediate-code': '--print',
  '--keep-c': '--keep',
};

function asCompilerCommand(words: readonly string[]): string[] | undefined {
  const file = words.find((word) => languageOfFile(word)?.hasCompilerFlags);
  if (file === undefined) return undefined;
  const flags = words.filter((word) => word !== file).map((word) => COMPILER_FLAGS[word] ?? word);
  if (flags.includes('-o')) return ['bundle', file, ...flags];
  if (flags.includes('--keep')) return ['bundle', file, '-o', 'a.out', ...flags];
  if (flags.includes('--print')) return ['build', file, ...flags];
  return flags.every((flag) => flag === '--verbose') ? ['run', ...flags, file] : undefined;
}
