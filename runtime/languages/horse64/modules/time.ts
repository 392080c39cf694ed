// `time`, `date` and `threading`.
import { Lock } from '../../../values/lock.js';
import { pause, type Steps } from '../../../values/tasks.js';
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
    const lock = new Lock();
    const unlock = (): null =>
      lock.isHeld ? lock.release() : fail(ResourceMisuseError, 'the lock is not held');
    return new NativeObject('Lock', {
      lock: nativeLater('lock', '', () => lock.acquire()),
      unlock: native('unlock', '', unlock),
    });
  },
};
