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
import type { Usage, Variable } from './usage.js';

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
  readonly facts: Facts;
  readonly breaks = new Map<Label, Type>();
  private readonly functions = new Map<Func, FunctionState>();

  constructor(readonly usage: Usage) {
    this.heap = new Heap(usage, (func) => this.escapeFunction(func));
    this.solver = this.heap.solver;
    this.facts = new Facts(usage);
  }

  /** @param leaving The expressions whose values leave the program. */
  run(topLevel: readonly Expr[], leaving: ReadonlySet<Expr>): void {
    for (const node of topLevel.flatMap((part) =>
      leaving.has(part) ? part : statementsOf(part),
    )) {
      const analyse = (): void => {
        const type = this.infer(node);
        if (leaving.has(node)) this.heap.copyOut(type);
      };
      this.solver.schedule(this.unitOf(undefined, analyse));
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
  follows({ owner, writes, isWrittenElsewhere }: Variable): boolean {
    return !isWrittenElsewhere && (owner === this.func || writes === 1);
  }

  write(binding: Binding, type: Type): void {
    this.solver.add(this.cellOf(binding), type);
    this.facts.writes++;
    const variable = this.usage.of(binding);
    if (this.follows(variable)) this.facts.learn(variable, only(type, binding.kinds));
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

  infer(node: Expr): Type {
    const type = this.inferNode(node);
    const { known } = node;
    return (node.type = known === undefined ? type : only(type, known));
  }

  inferAll(nodes: readonly Expr[]): Type[] {
    const found = new Array<Type>(nodes.length);
    for (let index = 0; index < nodes.length; index++) found[index] = this.infer(nodes[index]);
    return found;
  }

  /** For code that may not run: the facts stay as they were. */
  inferAside(node: Expr): Type {
    const mark = this.facts.assume();
    const type = this.infer(node);
    this.facts.undo(mark);
    return type;
  }

  private inferNode(node: Expr): Type {
    const { solver } = this;
    switch (node.kind) {
      case 'Literal':
        return node.type ?? typeOfLiteral(node);
      case 'Read': {
        const { binding } = node;
        const type = this.facts.of(this.usage.of(binding)) ?? solver.read(this.cellOf(binding));
        return node.unset ? join(type, this.inferAside(node.unset)) : type;
      }
      case 'Apply':
        return inferApply(this, node);
      case 'Declare':
      case 'Assign':
        if (node.value) this.write(node.binding, this.infer(node.value));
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
        const value = node.value ? this.infer(node.value) : NIL;
        this.breaks.set(node.label, join(this.breaks.get(node.label) ?? NEVER, value));
        return NEVER;
      }
      case 'Continue':
        return NEVER;
      case 'Return':
        solver.add(this.stateOf(this.func as Func).result, this.infer(node.value));
        return NEVER;
      case 'Throw':
        solver.escape(this.infer(node.error));
        return NEVER;
      case 'Func':
        return this.heap.ofFunction(node).type;
      case 'List':
        return this.inferList(node, node, 0);
      case 'Template':
        this.inferAll(node.parts);
        return types.TEXT;
      case 'ShapeValue':
        for (const shape of node.isOnlyTested ? [] : this.usage.descendantsOf(node.shape)) {
          solver.escape(this.heap.ofShape(shape).type);
        }
        return typeOfKinds(types.OTHER);
      case 'Call':
        return inferCall(this, node);
      case 'Invoke':
        return inferInvoke(this, node);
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

  private unitOf(func: Func | undefined, analyse: () => void): Unit {
    return new Unit(() => {
      const outer = this.func;
      this.func = func;
      this.facts.afresh(analyse);
      this.func = outer;
    });
  }

  private stateOf(func: Func): FunctionState {
    let state = this.functions.get(func);
    if (state !== undefined) return state;
    state = { result: new Cell(), unit: this.unitOf(func, () => this.analyseFunction(func)) };
    this.functions.set(func, state);
    this.solver.schedule(state.unit);
    return state;
  }

  private analyseFunction(func: Func): void {
    for (const { binding, default: value, conversion } of func.params) {
      if (value) {
        const type = this.inferAside(value);
        this.facts.forgetWritesIn(value);
        this.solver.add(this.cellOf(conversion?.passed ?? binding), type);
      }
      if (conversion) this.solver.add(this.cellOf(binding), this.infer(conversion.value));
    }
    this.solver.add(this.stateOf(func).result, this.infer(func.body));
  }

  private pass(func: Func, args: readonly (Type | undefined)[]): void {
    for (let index = 0; index < func.params.length; index++) {
      const { binding, conversion } = func.params[index];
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
