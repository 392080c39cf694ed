// Threads are tasks: one runs until it waits, and then the others go on.
import { exitNow } from '../../../host/process.js';
import { reportError } from '../../../host/trace.js';
import { Exit } from '../../../values/errors.js';
import { Lock } from '../../../values/lock.js';
import { callSuspending, settle, start, type Steps, type Task } from '../../../values/tasks.js';
import { wrongType } from '../errors.js';
import { type Lambda, NativeObject, type Value } from '../values.js';

class Thread extends NativeObject {
  readonly typeName = 'thread';

  constructor(readonly task: Task<Value>) {
    super();
  }
}

class ThreadLock extends NativeObject {
  readonly typeName = 'lock';
  private readonly lock = new Lock();

  override enter(): Steps<null> {
    return this.lock.acquire();
  }

  override leave(): null {
    return this.lock.release();
  }
}

export function threadSpawn(worker: Lambda, ...args: Value[]): Value {
  return new Thread(start(work(worker, args)));
}

/** An exception that a worker does not catch ends the program. */
function* work(worker: Lambda, args: Value[]): Steps<Value> {
  try {
    return yield* callSuspending(worker, ...args);
  } catch (thrown) {
    if (thrown instanceof Exit) throw thrown;
    reportError(thrown);
    return exitNow(1);
  }
}

export function* threadJoin(thread: Value): Steps<Value> {
  const { task } = thread instanceof Thread ? thread : wrongType('a thread', thread);
  yield* settle(task);
  return task.outcome() ?? 0;
}

const expectLock = (lock: Value): ThreadLock =>
  lock instanceof ThreadLock ? lock : wrongType('a lock', lock);

export const threadLockInit = (): Value => new ThreadLock();
export const threadLockAcquire = (lock: Value): Steps<null> => expectLock(lock).enter();
export const threadLockRelease = (lock: Value): null => expectLock(lock).leave();
