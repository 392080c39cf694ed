// Type inference over the whole program. It follows values through variables, calls, closures and
// containers until no type grows any more.
import type { Binding, Label } from '../core/binding.js';
import type { Expr, Func, List, Literal } from '../core/tree.js';
import * as types from '../core/types.js';
import { intRange, join, NEVER, only, typeOfKinds, UNKNOWN } from '../core/types.js';
import type { Type } from '../core/types.js';
import { CallGraph } from './call-graph.js';
import { Cell, type Solver, Unit } from './cells.js';
import { Facts } from './facts.js';
import { Heap } from './heap.js';
import { inferApply, inferCall, inferInvoke } from './infer-calls.js';
import {
  inferBlock,
  inferIf,
  inferLogical,
  inferLoop,
  inferTry,
  inferTurns,
} from './infer-control.js';
import { inferGetField, inferNew, inferSetField, inferSetMethod } from './infer-objects.js';
import type { Usage } from './usage.js';

const NIL = typeOfKinds(types.NIL);

interface FunctionState {
  readonly unit: Unit;
  readonly result: Cell;
}

export class Inference {
  readonly graph = new CallGraph();
  readonly heap: Heap;
  readonly solver: Solver;
  /** The function being analysed. */
  func: Func | undefined;
  facts = new Facts();
  readonly breaks = new Map<Label, Type>();
  private readonly functions = new Map<Func, FunctionState>();

  constructor(readonly usage: Usage) {
    this.heap = new Heap(usage, (func) => this.escapeFunction(func));
    this.solver = this.heap.solver;
  }

  /** @param leaving The expressions whose values leave the program. */
  run(topLevel: readonly Expr[], leaving: ReadonlySet<Expr>): void {
    for (const node of topLevel.flatMap((part) =>
      leaving.has(part) ? part : statementsOf(part),
    )) {
      const analyse = (): void => {
        [this.func, this.facts] = [undefined, new Facts()];
        const type = this.infer(node);
        if (leaving.has(node)) this.heap.copyOut(type);
      };
      this.solver.schedule(new Unit(analyse));
    }
    this.solver.solve();
  }

  cellOf(binding: Binding): Cell {
    const variable = this.usage.of(binding);
    if (variable.cell !== undefined) return variable.cell;
    const cell = (variable.cell = new Cell(binding.kinds));
    if (variable.isShared || variable.region < 0) this.solver.open(cell);
    return cell;
  }

  /** Whether a variable changes only where the code being analysed says so. */
  follows(binding: Binding): boolean {
    const { owner, writes, isWrittenElsewhere } = this.usage.of(binding);
    return !isWrittenElsewhere && (owner === this.func || writes === 1);
  }

  write(binding: Binding, type: Type): void {
    this.solver.add(this.cellOf(binding), type);
    this.facts.writes++;
    if (this.follows(binding)) this.facts.learn(binding, only(type, binding.kinds));
  }

  /** What a function gives, if it is ever called. */
  resultOf(func: Func): Type | undefined {
    return this.functions.get(func)?.result.type;
  }

  /** The types of all that a function takes and gives. */
  boundaryOf(func: Func): Type[] {
    const passed = func.params.map(({ binding, conversion }) => conversion?.passed ?? binding);
    const taken = [...passed, ...(func.rest ? [func.rest] : [])];
    return [...taken.map((binding) => this.cellOf(binding).type), this.resultOf(func) ?? NEVER];
  }

  /** Passes arguments, already in the order of the parameters, and gives the result. */
  enter(func: Func, args: readonly (Type | undefined)[]): Type {
    const { unit, result } = this.stateOf(func);
    this.pass(func, args);
    this.solver.hurry(unit);
    return this.solver.read(result);
  }

  readonly infer = (node: Expr): Type => {
    const type = this.inferNode(node);
    return (node.type = node.known === undefined ? type : only(type, node.known));
  };

  /** For code that may not run: the facts stay as they were. */
  inferAside(node: Expr): Type {
    const mark = this.facts.assume();
    const type = this.infer(node);
    this.facts.undo(mark);
    return type;
  }

  private inferNode(node: Expr): Type {
    const { infer, solver } = this;
    switch (node.kind) {
      case 'Literal':
        return node.type ?? typeOfLiteral(node);
      case 'Read': {
        const type = this.facts.of(node.binding) ?? solver.read(this.cellOf(node.binding));
        return node.unset ? join(type, this.inferAside(node.unset)) : type;
      }
      case 'Declare':
      case 'Assign':
        if (node.value) this.write(node.binding, infer(node.value));
        return NIL;
      case 'Block':
        return inferBlock(this, node);
      case 'If':
        return inferIf(this, node);
      case 'Logical':
        return inferLogical(this, node);
      case 'Loop':
        return inferLoop(this, node);
      case 'Count':
      case 'ForEach':
        return inferTurns(this, node);
      case 'Try':
        return inferTry(this, node);
      case 'Break': {
        const value = node.value ? infer(node.value) : NIL;
        this.breaks.set(node.label, join(this.breaks.get(node.label) ?? NEVER, value));
        return NEVER;
      }
      case 'Continue':
        return NEVER;
      case 'Return':
        solver.add(this.stateOf(this.func as Func).result, infer(node.value));
        return NEVER;
      case 'Throw':
        solver.escape(infer(node.error));
        return NEVER;
      case 'Func':
        return this.heap.ofFunction(node).type;
      case 'List':
        return this.inferList(node, node, 0);
      case 'Template':
        node.parts.forEach(infer);
        return typeOfKinds(types.STRING);
      case 'ShapeValue':
        for (const shape of node.isOnlyTested ? [] : this.usage.descendantsOf(node.shape)) {
          solver.escape(this.heap.ofShape(shape).type);
        }
        return typeOfKinds(types.OTHER);
      case 'Call':
        return inferCall(this, node);
      case 'Invoke':
        return inferInvoke(this, node);
      case 'Apply':
        return inferApply(this, node);
      case 'New':
        return inferNew(this, node);
      case 'GetField':
        return inferGetField(this, node);
      case 'SetField':
        inferSetField(this, node);
        return NIL;
      case 'SetMethod':
        inferSetMethod(this, node);
        return NIL;
    }
  }

  /** The rows of a nested literal count as one place, however many there are. */
  private inferList(node: List, outermost: List, depth: number): Type {
    const list = this.heap.container(outermost, types.LIST, depth);
    let items = NEVER;
    for (const item of node.items) {
      const type =
        item.kind === 'List' ? this.inferList(item, outermost, depth + 1) : this.infer(item);
      if (type.sites.length === 0) items = join(items, type);
      else this.solver.add(list.items, type);
    }
    this.solver.add(list.items, items);
    return (node.type = list.type);
  }

  private stateOf(func: Func): FunctionState {
    let state = this.functions.get(func);
    if (state !== undefined) return state;
    state = { result: new Cell(), unit: new Unit(() => this.analyseFunction(func)) };
    this.functions.set(func, state);
    this.solver.schedule(state.unit);
    return state;
  }

  private analyseFunction(func: Func): void {
    const outer = [this.func, this.facts] as const;
    [this.func, this.facts] = [func, new Facts()];
    for (const { binding, default: value, conversion } of func.params) {
      if (value) {
        const type = this.inferAside(value);
        this.facts.forgetWritesIn(value);
        this.solver.add(this.cellOf(conversion?.passed ?? binding), type);
      }
      if (conversion) this.solver.add(this.cellOf(binding), this.infer(conversion.value));
    }
    this.solver.add(this.stateOf(func).result, this.infer(func.body));
    [this.func, this.facts] = outer;
  }

  private pass(func: Func, args: readonly (Type | undefined)[]): void {
    for (const [index, { binding, conversion }] of func.params.entries()) {
      this.solver.add(this.cellOf(conversion?.passed ?? binding), args[index] ?? NEVER);
    }
    if (func.rest === undefined) return;
    const rest = this.heap.container(func.rest, types.LIST);
    for (const arg of args.slice(func.params.length)) this.solver.add(rest.items, arg ?? NEVER);
    this.solver.add(this.cellOf(func.rest), rest.type);
  }

  private escapeFunction(func: Func): void {
    this.graph.escaped.add(func);
    this.solver.leak(this.stateOf(func).result);
    this.pass(func, Array<Type>(func.params.length + 1).fill(UNKNOWN));
  }
}

export function statementsOf(node: Expr): Expr[] {
  return node.kind === 'Block' && !node.label ? node.body.flatMap(statementsOf) : [node];
}

function typeOfLiteral({ value, isFloat }: Literal): Type {
  if (isFloat) return typeOfKinds(types.FLOAT);
  if (typeof value === 'string') return typeOfKinds(types.STRING);
  if (typeof value === 'boolean') return typeOfKinds(types.BOOL);
  return value == null ? NIL : intRange(Number(value), Number(value));
}
