// Standard input, as steps: other tasks go on while one waits for it.
import type { Steps } from '../values/tasks.js';
import { ask, type Service } from './bridge.js';

const INPUT: Service<ReturnType<typeof input>> = { faults: 'file', start: input };

/** The next stretch of standard input, as a byte string; empty at the end. */
export function readInputSteps(): Steps<string> {
  return ask(INPUT, 'read');
}

function input() {
  const fs = process.getBuiltinModule('fs');
  const tty = process.getBuiltinModule('tty');
  let latest = Promise.resolve('');

  /** A plain read of a pipe or a terminal cannot be interrupted, and would hold up an exit. */
  function openStream(): import('node:stream').Readable | undefined {
    if (tty.isatty(0)) return new tty.ReadStream(0);
    const status = fs.fstatSync(0);
    if (!status.isFIFO() && !status.isSocket()) return undefined;
    return new (process.getBuiltinModule('net').Socket)({ fd: 0, writable: false });
  }

  function readOnce(): Promise<string> {
    const stream = openStream();
    if (stream === undefined) {
      const buffer = Buffer.allocUnsafe(65536);
      return Promise.resolve(buffer.toString('latin1', 0, fs.readSync(0, buffer)));
    }
    // The stream goes at once, so that it takes no more than was asked for. The descriptor stays.
    return new Promise((resolve, reject) => {
      const give = (chunk?: Buffer): void => {
        stream.destroy();
        resolve(chunk?.toString('latin1') ?? '');
      };
      stream.on('data', give).on('end', give).on('error', reject);
    });
  }

  return { read: () => (latest = latest.then(readOnce, readOnce)) };
}
