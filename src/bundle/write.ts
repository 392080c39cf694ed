import fs from 'node:fs';
import path from 'node:path';

export interface OutputFile {
  readonly path: string;
  readonly content: string | Uint8Array;
  readonly mode?: number;
}

/**
 * Writes every file in full beside its place, and only then moves them in, so that a failure or an
 * interruption leaves what was there before.
 */
export function writeAll(files: readonly OutputFile[]): void {
  const drafts: [string, string][] = [];
  // With a listener, a signal waits for this synchronous work instead of ending the process in it.
  const signals = ['SIGINT', 'SIGTERM'] as const;
  const resend = (signal: NodeJS.Signals): boolean => process.kill(process.pid, signal);
  for (const signal of signals) process.once(signal, resend);
  try {
    for (const { path: given, content, mode } of files) {
      const status = fs.statSync(given, { throwIfNoEntry: false });
      if (status?.isDirectory()) throw new Error(`cannot write ${given}: it is a folder`);
      // Moving a draft in would replace a device, a pipe or a link, such as `/dev/stdout`.
      if (status && !status.isFile()) {
        fs.writeFileSync(given, content);
        continue;
      }
      const file = status ? fs.realpathSync(given) : given;
      const draft = path.join(path.dirname(file), `.${path.basename(file)}.${process.pid}.draft`);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      drafts.push([draft, file]);
      fs.writeFileSync(draft, content, { mode });
    }
    for (const [draft, file] of drafts) fs.renameSync(draft, file);
  } finally {
    for (const [draft] of drafts) fs.rmSync(draft, { force: true });
    setImmediate(() => signals.forEach((signal) => process.off(signal, resend)));
  }
}
