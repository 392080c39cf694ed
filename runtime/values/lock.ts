import { type Steps, suspend } from './tasks.js';

/** A lock that tasks get in the order in which they asked for it. */
export class Lock {
  isHeld = false;
  private readonly waiting: (() => void)[] = [];

  *acquire(): Steps<null> {
    if (this.isHeld) yield* suspend((wake) => this.waiting.push(wake));
    this.isHeld = true;
    return null;
  }

  /** The lock passes straight to the next in line, so that nobody overtakes it. */
  release(): null {
    const wake = this.waiting.shift();
    this.isHeld = wake !== undefined;
    wake?.();
    return null;
  }
}
