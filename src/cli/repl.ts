// `koine repl`. Lines are read here; entries run on a thread with a large stack.
import { on, once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import readline from 'node:readline';
import type { Worker } from 'node:worker_threads';
import { startDeepThread } from '../../runtime/host/deep-thread.js';
import { isTerminal, write } from '../../runtime/host/output.js';
import type { Request } from '../program/compiled.js';
import { installed, version } from '../program/installation.js';
import type { Job } from './job.js';
import type { Answer, Question } from './repl-evaluator.js';
import { chooseLanguage } from './request.js';

const HISTORY_SIZE = 1000;
const HELP = `:vars     list the variables, with their values
:funcs    list the functions
:imports  list the imports
:clear    forget everything defined so far
:quit     leave (or press Ctrl-D)
`;
const LISTINGS: Readonly<Record<string, Question['command']>> = {
  ':vars': 'variable',
  ':funcs': 'function',
  ':imports': 'import',
};

export async function repl(name: string): Promise<void> {
  const language = chooseLanguage('', name);
  const request: Request = {
    path: '<repl>',
    language: language.name,
    cwd: process.cwd(),
    purpose: 'repl',
  };
  const evaluator = new Evaluator({ kind: 'repl', request, args: [] });
  const isInteractive = isTerminal('stdin') && isTerminal('stdout');
  const lines = isInteractive
    ? openTerminal(language.name)
    : readline.createInterface({ input: process.stdin, crlfDelay: Infinity });
  let pending = '';
  const prompt = (): void => {
    lines.setPrompt(
      pending === '' ? `${language.name}> ` : `${'...'.padStart(language.name.length + 1)} `,
    );
    if (isInteractive) lines.prompt(true);
  };
  lines.on('SIGINT', () => {
    pending = '';
    lines.write('', { ctrl: true, name: 'u' });
    write('\n');
    prompt();
  });

  if (isInteractive)
    write(`${language.title} on Koine ${version()}. Type :help for the commands.\n`);
  prompt();
  for await (const line of lines) {
    const command = line.trim();
    if (command === ':quit' || command === ':exit' || command === ':q') break;
    // While an entry runs, the terminal is the program's: it may read from it, or be interrupted.
    if (isInteractive) process.stdin.pause().setRawMode(false);
    if (command === ':help') write(HELP);
    else if (command === ':clear') {
      pending = '';
      await evaluator.restart();
      await evaluator.ask({ command: 'clear' });
    } else if (LISTINGS[command]) await evaluator.ask({ command: LISTINGS[command] });
    else if (pending !== '' || command !== '') {
      pending += `${line}\n`;
      if ((await evaluator.ask({ entry: pending })) !== 'unfinished') pending = '';
    }
    if (isInteractive) process.stdin.resume().setRawMode(true);
    prompt();
  }
  if (pending !== '') await evaluator.ask({ entry: pending, isLast: true });
  lines.close();
  await evaluator.stop();
}

class Evaluator {
  private thread: Worker;

  constructor(private readonly job: Job) {
    this.thread = this.start();
  }

  async ask(question: Question): Promise<Answer> {
    const messages = on(this.thread, 'message');
    this.thread.postMessage(question);
    // The thread also sends requests of its own, which are no strings.
    for await (const [message] of messages)
      if (typeof message === 'string') return message as Answer;
    return 'done';
  }

  async restart(): Promise<void> {
    await this.stop();
    this.thread = this.start();
  }

  async stop(): Promise<void> {
    const stopped = once(this.thread.removeAllListeners('exit'), 'exit');
    await Promise.all([this.thread.terminate(), stopped]);
  }

  private start(): Worker {
    // The thread ends by itself only when an entry exits, which ends the REPL.
    return startDeepThread(installed('thread.cjs'), this.job).on('exit', (status) =>
      process.exit(status),
    );
  }
}

function openTerminal(language: string): readline.Interface {
  const state = process.env.XDG_STATE_HOME || path.join(os.homedir(), '.local', 'state');
  const file = path.join(state, 'koine', `${language}.history`);
  const history = fs.existsSync(file)
    ? fs.readFileSync(file, 'utf8').split('\n').filter(Boolean).reverse()
    : [];
  const options = {
    input: process.stdin,
    output: process.stdout,
    history,
    historySize: HISTORY_SIZE,
  };
  return readline.createInterface(options).on('history', (newestFirst) => {
    try {
      fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
      fs.writeFileSync(file, `${newestFirst.toReversed().join('\n')}\n`, { mode: 0o600 });
    } catch {
      // A read-only home still leaves the history of this session.
    }
  });
}
