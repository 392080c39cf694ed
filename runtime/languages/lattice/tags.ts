// The phases of scalars. A container has its phase as a property. Any other value is put in a box
// with its phase, but only on its way to some code that asks: the compiler unboxes it elsewhere.
import { descend } from '../../values/descent.js';
import { forward } from '../../values/functions.js';
import { isNumeric } from '../../values/numbers.js';
import { truthy } from './operators.js';
import { type Container, copyOf, isContainer, type Phase, updateParts } from './sharing.js';
import { type Closure, Native, typeOf, type Value } from './values.js';

export class Tagged extends Native {
  constructor(
    readonly value: Value,
    readonly tag: Phase,
  ) {
    super();
  }

  get type(): string {
    return typeOf(this.value);
  }

  display(show: (value: Value) => string): string {
    return show(this.value);
  }

  override isEmpty(): boolean {
    return !truthy(this.value);
  }

  override asData(): Value {
    return this.value;
  }
}

/** Gives a scalar the phase that it has been put in, or as much of that as the program can tell. */
export type Tagger = (value: Value, phase: Phase) => Value;

export function bare(value: Value): Value {
  return value instanceof Tagged ? value.value : value;
}

export function withTag(value: Value, phase: Phase): Value {
  return isContainer(value) ? value : new Tagged(bare(value), phase);
}

/** For a value whose phase only `send` asks for. */
export function withUnsendableTag(value: Value, phase: Phase): Value {
  return isSendable(bare(value), phase) ? bare(value) : withTag(value, phase);
}

export function isSendable(value: Value, phase: Value): boolean {
  if (phase === 'fluid') return isNumeric(value) || typeof value === 'boolean';
  return phase !== 'sublimated';
}

/** @param tag The phase of a scalar that is not in a box. */
export function phaseOf(value: Value, tag: Value = 'unphased'): string {
  if (!isContainer(value)) return value instanceof Tagged ? value.tag : (tag as string);
  return value.phase ?? (typeOf(value) === 'Tuple' ? 'crystal' : 'unphased');
}

/** A copy with no box at any depth, for a builtin that reads all of it. */
export function stripped(value: Value): Value {
  if (!isContainer(value) || value instanceof Native) return bare(value);
  const copy = copyOf(value) as Container;
  descend(updateParts, copy, stripped);
  return copy;
}

/** Fits a builtin to be called as a value, by a program that passes boxes to functions. */
export function unboxing(builtin: Value, isDeep: boolean): Closure {
  return forward(builtin as Closure, (args) => args.map(isDeep ? stripped : bare));
}

/** The same for each function of an extension. */
export function unboxingAll(functions: Value): Value {
  updateParts(functions as Container, (member) => unboxing(member, true));
  return functions;
}
