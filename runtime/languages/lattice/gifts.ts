// Hands a value over to a function that the compiler cannot see, as in `a = grow(a)` for a closure.
// Such a function must take it that its caller still holds each argument, unless it was offered.
import { isContainer, share } from './sharing.js';
import type { Closure, Value } from './values.js';

/** What has been offered to the function that is about to start. */
const offered: Value[] = [];

/** Comes straight before a call of `callee`, for an argument that the caller is done with. */
export function offer(value: Value, callee: Value): null {
  const isTaker = typeof callee === 'function' && (callee as Closure).signature?.data === 'takes';
  if (isTaker && isContainer(value) && !value.marks) offered.push(value);
  return null;
}

/** The first step of a function whose signature says `takes`, for the arguments that it changes. */
export function accept(...args: Value[]): null {
  for (const value of args) if (!offered.includes(value)) share(value);
  if (offered.length > 0) offered.length = 0;
  return null;
}
