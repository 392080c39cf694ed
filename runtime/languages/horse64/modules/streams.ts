// Objects that are read and written in steps: files, downloads and standard input.
import { bytesFromText, bytesToArray } from '../../../values/bytes.js';
import { Fault } from '../../../values/errors.js';
import { type Steps, suspend } from '../../../values/tasks.js';
import { unitsAt } from '../../../values/text.js';
import { native, nativeLater } from '../calls.js';
import { fail, ResourceMisuseError, typeOfFault } from '../errors.js';
import { expectBytes, expectStr, expectWhole } from '../expect.js';
import { Bytes, NativeObject, type Value } from '../values.js';

/** Both ways, it deals in byte strings. */
export interface Channel {
  /** Empty at the end. With `isAll` it may as well give all that is left. */
  read?(isAll: boolean): Steps<string>;
  write?(bytes: string): Steps<void>;
  close?(): void;
}

/** Follows `steps`, and names `subject` in the error for a fault. */
export function* about<Result>(subject: string, steps: Steps<Result>): Steps<Result> {
  try {
    return yield* steps;
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
    return fail(typeOfFault(thrown), `${thrown.message}: ${subject}`);
  }
}

/** Steps that only give other tasks a turn. */
export function atOnce<Result>(result: Result): Steps<Result> {
  return suspend((wake) => wake(result));
}

export function streamOf(subject: string, channel: Channel, isBinary: boolean): NativeObject {
  const decoder = isBinary ? undefined : new TextDecoder('utf-8', { ignoreBOM: true });
  let unread = '';
  let isOpen = true;
  const misuse = (action: string): never =>
    fail(ResourceMisuseError, `${subject} is ${isOpen ? `not open for ${action}` : 'closed'}`);

  /** How many code units the first `count` code points take; undefined if there are fewer. */
  function unitsOf(count: number): number | undefined {
    if (count > unread.length) return undefined;
    let units = 0;
    for (let left = count; left > 0; left--) units += unitsAt(unread, units);
    return units <= unread.length ? units : undefined;
  }

  function* read(amount: Value = null): Steps<Value> {
    const count = amount === null ? Infinity : Math.max(0, expectWhole(amount));
    if (!isOpen || !channel.read) return misuse('reading');
    for (let isDone = false; !isDone && unitsOf(count) === undefined;) {
      const bytes = yield* about(subject, channel.read(count === Infinity));
      isDone = bytes === '' || !isOpen;
      unread += decoder?.decode(bytesToArray(bytes), { stream: !isDone }) ?? bytes;
    }
    const taken = unread.slice(0, unitsOf(count));
    unread = unread.slice(taken.length);
    return isBinary ? new Bytes(taken) : taken;
  }

  function* write(value: Value): Steps<null> {
    if (!isOpen || !channel.write) return misuse('writing');
    const bytes = isBinary ? expectBytes(value) : bytesFromText(expectStr(value));
    yield* about(subject, channel.write(bytes));
    return null;
  }

  function close(): null {
    if (isOpen) channel.close?.();
    isOpen = false;
    return null;
  }

  return new NativeObject('File', {
    read: nativeLater('read', 'amount?', read),
    write: nativeLater('write', 'value', write),
    close: native('close', '', close),
  });
}
