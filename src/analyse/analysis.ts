// Runs the analyses in order, and answers lowering's questions about what they found.
import type { Binding } from '../core/binding.js';
import type { Call, Expr, Func, Invoke, Program, Shape } from '../core/tree.js';
import {
  FLOAT,
  INSTANCE,
  isAll,
  NIL,
  TABLE,
  typeOfKinds,
  UNKNOWN,
  type Type,
} from '../core/types.js';
import { dropUnsetChecks } from './assigned.js';
import { holdsFloats } from './float-lists.js';
import { objectsOf } from './heap.js';
import { Inference } from './infer.js';
import { findSuspension, type Suspension } from './suspension.js';
import { lineage, Usage } from './usage.js';

export interface AnalysisOptions {
  /** Whether inferred types may shape the code. */
  readonly specialise: boolean;
  /** Whether more code will be compiled into the same top level, as in a REPL. */
  readonly isOpen: boolean;
}

/** Whether an object has a slot or a method. `unless-nil` is `always`, but for a nil object. */
export type Presence = 'always' | 'unless-nil' | 'maybe' | 'never';

export class Analysis {
  readonly program: Program;
  readonly usage: Usage;
  readonly inference: Inference;
  readonly suspension: Suspension;
  readonly isOpen: boolean;
  private readonly specialise: boolean;

  constructor(program: Program, { specialise, isOpen }: AnalysisOptions) {
    this.specialise = specialise && !isOpen;
    this.isOpen = isOpen;
    this.program = program;
    const topLevel = topLevelOf(program);
    if (!program.isAlwaysSet) dropUnsetChecks(topLevel, isOpen);
    this.usage = new Usage(topLevel, isOpen);
    this.inference = new Inference(this.usage);
    this.inference.run(topLevel, new Set(exportedValues(this.program)));
    this.suspension = findSuspension(this.inference.graph, this.usage.functions, isOpen);
  }

  typeOf(node: Expr): Type {
    const type = this.specialise || node.kind === 'Literal' ? node.type : undefined;
    return type ?? (node.known === undefined ? UNKNOWN : typeOfKinds(node.known));
  }

  typesOf(nodes: readonly Expr[]): Type[] {
    const types = new Array<Type>(nodes.length);
    for (let index = 0; index < nodes.length; index++) types[index] = this.typeOf(nodes[index]);
    return types;
  }

  typeOfVariable(binding: Binding): Type {
    return this.specialise ? this.inference.cellOf(binding).type : UNKNOWN;
  }

  typeOfSlot(shape: Shape, name: string): Type {
    const slot = this.specialise ? this.inference.heap.ofShape(shape).slots.get(name) : undefined;
    return slot?.type ?? UNKNOWN;
  }

  resultOf(func: Func): Type {
    return (this.specialise && this.inference.resultOf(func)) || UNKNOWN;
  }

  /** Whether the callee may be no function, or one that cannot take the arguments as they are. */
  needsCheck(node: Call | Invoke): boolean {
    return !this.specialise || (this.inference.graph.sites.get(node)?.isChecked ?? true);
  }

  hasEscaped(func: Func): boolean {
    return !this.specialise || this.inference.graph.escaped.has(func);
  }

  /** Whether it is worth asking which lists can hold raw floats. */
  hasListsOfFloats(): boolean {
    const isTagged = this.specialise && !this.program.hasRawFloats;
    return isTagged && this.inference.heap.lists.some(holdsFloats);
  }

  /** Whether the program may need more than the default stack. */
  canRecurse(): boolean {
    return this.isOpen || this.inference.graph.hasCycle();
  }

  slotPresence(object: Expr, name: string, isRead: boolean): Presence {
    if (!this.isOpen && !this.usage.fieldNames.has(name)) return 'never';
    const objects = objectsOf(this.typeOf(object));
    const found = objects.map(({ slots, reshaped, hasEscaped }) => {
      const slot = slots.get(name);
      if (slot === undefined) return 'never';
      const mayBeEmpty = isRead && (slot.mayBeAbsent || hasEscaped);
      return reshaped.type.kinds !== 0 || mayBeEmpty ? 'maybe' : 'always';
    });
    return presence(this.typeOf(object), INSTANCE | TABLE, found);
  }

  /** Whether a field is kept as a raw float. Related shapes share accessors, so all must agree. */
  isRawSlot(shape: Shape, name: string): boolean {
    if (!this.specialise || this.program.hasRawFloats) return false;
    let kinds = 0;
    for (const relative of this.usage.descendantsOf(lineage(shape).at(-1) as Shape)) {
      const { slots, reshaped, hasEscaped } = this.inference.heap.ofShape(relative);
      kinds |= (slots.get(name)?.type.kinds ?? 0) | reshaped.type.kinds;
      // The runtime could give any value to a field that an escaped relative lacks.
      if (hasEscaped || kinds & ~FLOAT) return false;
    }
    return kinds === FLOAT;
  }

  /** Whether every slot that `object.name` may be is raw. */
  reachesRawSlot(object: Expr, name: string): boolean {
    const type = this.typeOf(object);
    const holders = objectsOf(type).filter(({ slots }) => slots.has(name));
    if (type.opaque & (INSTANCE | TABLE) || holders.length === 0) return false;
    return holders.every(({ shape }) => shape && this.isRawSlot(shape, name));
  }

  methodPresence(object: Expr, name: string): Presence {
    if (!this.isOpen && !this.usage.methodNames.has(name)) return 'never';
    const found = objectsOf(this.typeOf(object)).map(({ shape }) =>
      shape && this.usage.definerOf(shape, name) ? 'always' : 'never',
    );
    return presence(this.typeOf(object), INSTANCE, found);
  }
}

function presence(type: Type, holders: number, found: readonly Presence[]): Presence {
  if (type.opaque & holders) return 'maybe';
  if (found.every((answer) => answer === 'never')) return 'never';
  if (!found.every((answer) => answer === 'always') || !isAll(type, holders | NIL)) return 'maybe';
  return type.kinds & NIL ? 'unless-nil' : 'always';
}

function exportedValues(program: Program): Expr[] {
  return program.exports?.flatMap(({ value }) => value ?? []) ?? [];
}

export function topLevelOf(program: Program): Expr[] {
  return [program.body, ...exportedValues(program), ...(program.main ? [program.main] : [])];
}
