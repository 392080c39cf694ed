// `terminal`. Other tasks go on while one waits for input.
import { readInputSteps } from '../../../host/input-steps.js';
import { write } from '../../../host/output.js';
import { bytesToText } from '../../../values/bytes.js';
import type { Steps } from '../../../values/tasks.js';
import { display } from '../display.js';
import { fail, IOError, ValueError } from '../errors.js';
import { truthy } from '../operators.js';
import type { Value } from '../values.js';
import { atOnce, streamOf } from './streams.js';

/** The bytes that have arrived, and that nothing has taken yet. */
let unread = '';

/** Reads until `lengthOf` can tell how much is wanted. At the end it gives what is left. */
function* take(lengthOf: (bytes: string) => number): Steps<string> {
  for (let more = true; more && lengthOf(unread) === 0;) {
    const bytes = yield* readInputSteps();
    unread += bytes;
    more = bytes !== '';
  }
  const taken = unread.slice(0, lengthOf(unread) || unread.length);
  unread = unread.slice(taken.length);
  return taken;
}

function* getLine(): Steps<string> {
  return bytesToText(yield* take((bytes) => bytes.indexOf('\n') + 1));
}

export const terminal = {
  get_line: getLine,
  open_input(isBinary: Value = false): Steps {
    // A byte at a time, so that the stream keeps nothing from `get_line`.
    const read = (isAll: boolean): Steps<string> =>
      take(({ length }) => (isAll ? length : Math.min(1, length)));
    return atOnce(streamOf('standard input', { read }, truthy(isBinary)));
  },
  /** Asks until it has an answer. An empty line, or the end of the input, gives the default. */
  *yesno(question: Value, fallback: Value = null): Steps<boolean> {
    if (fallback !== null && typeof fallback !== 'boolean')
      fail(ValueError, 'the default must be yes, no or none');
    for (;;) {
      write(`${display(question)} [${fallback === null ? 'y/n' : fallback ? 'Y/n' : 'y/N'}] `);
      const line = yield* getLine();
      const answer = line.trim().toLowerCase();
      if (answer === '' && fallback !== null) return fallback;
      if (line === '') return fail(IOError, 'the input ended without an answer');
      if (/^(y|yes|n|no)$/.test(answer)) return answer.startsWith('y');
    }
  },
};
