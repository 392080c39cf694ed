// `time`, `date` and `threading`.
import { pause, type Steps, suspend } from '../../../values/tasks.js';
import { native, nativeLater } from '../calls.js';
import { fail, ResourceMisuseError } from '../errors.js';
import { expectNum } from '../expect.js';
import { NativeObject, type Value } from '../values.js';

export const time = {
  *sleep(seconds: Value): Steps<null> {
    yield* pause(expectNum(seconds) * 1000);
    return null;
  },
  ticks: (): number => performance.now() / 1000,
};

export const date = {
  get_year: (): number => new Date().getFullYear(),
};

export const threading = {
  make_lock(): NativeObject {
    const waiting: (() => void)[] = [];
    let isHeld = false;
    function* lock(): Steps<null> {
      if (isHeld) yield* suspend((wake) => waiting.push(wake));
      isHeld = true;
      return null;
    }
    function unlock(): null {
      if (!isHeld) fail(ResourceMisuseError, 'the lock is not held');
      // The lock passes straight to the next in line, so that nobody overtakes it.
      isHeld = waiting.length > 0;
      waiting.shift()?.();
      return null;
    }
    return new NativeObject('Lock', {
      lock: nativeLater('lock', '', lock),
      unlock: native('unlock', '', unlock),
    });
  },
};
