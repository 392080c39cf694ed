import { sharedState } from '../values/shared-state.js';
import { builtin } from './node.js';
import { flush } from './output.js';
import { sleep } from './process.js';
import { type Encoding, Reader } from './reader.js';
import { systemFault } from './system-errors.js';

const RETRY_MS = 5;

class StandardInput extends Reader {
  protected fetch(target: Buffer, offset: number): number {
    const { readSync } = builtin('fs');
    // A prompt has to show before the program waits for its answer.
    flush();
    for (;;) {
      try {
        return readSync(0, target, offset, target.length - offset, null);
      } catch (thrown) {
        const error = thrown as NodeJS.ErrnoException;
        if (error.code === undefined) throw error;
        if (error.code === 'EOF' || error.code === 'EBADF') return 0;
        if (error.code !== 'EAGAIN' && error.code !== 'EINTR') throw systemFault('file', error);
        // Whoever shares the descriptor has made it non-blocking.
        sleep(RETRY_MS);
      }
    }
  }
}

export function standardInput(): Reader {
  return sharedState('input', () => new StandardInput());
}

/** The next line of standard input without its LF or CRLF, or undefined at the end. */
export function readLine(encoding: Encoding = 'utf8'): string | undefined {
  const line = standardInput().readLine(encoding);
  if (!line.endsWith('\n')) return line === '' ? undefined : line;
  return line.slice(0, line.endsWith('\r\n') ? -2 : -1);
}
