// What the lowering and the shared rows call by name. Every language's runtime exports all of it.
export { startInteractive } from './host/interactive.js';
export { importHere, launch, load, runMain } from './host/launch.js';
export { raiseForeign } from './interop/calls.js';
export { Boundary } from './interop/crossing.js';
export { bitAnd, bitNot, bitOr, bitXor, shiftLeft, shiftRight } from './values/bits.js';
export { withSignature } from './values/functions.js';
export {
  addInts,
  addWrapping,
  floorQuotient,
  floorRemainder,
  multiplyInts,
  multiplyWrapping,
  negateInt,
  negateWrapping,
  subtractInts,
  subtractWrapping,
  truncatedQuotient,
  truncatedRemainder,
} from './values/integer.js';
export {
  exact,
  float,
  floorQuotientOfFloats,
  floorRemainderOfFloats,
  tagItems,
  toDouble,
  unbox,
  untag,
} from './values/numbers.js';
export { defineRawSlots, defineShape, Instance } from './values/shape.js';
export { newTable, Table } from './values/table.js';
export { isPlainText, textLength } from './values/text.js';
export { callSuspending, resumable } from './values/tasks.js';
