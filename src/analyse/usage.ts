// How each variable and function is used, as far as the text alone tells.
import type { Binding, Label } from '../core/binding.js';
import { forEachChild } from '../core/children.js';
import { placeArguments } from '../core/signature.js';
import type { Intrinsic } from '../core/intrinsic.js';
import type { Assign, Block, Call, Count, Declare, Expr, ForEach } from '../core/tree.js';
import type { Func, Shape } from '../core/tree.js';
import type { Type } from '../core/types.js';
import { appended } from '../source/lists.js';
import type { Cell } from './cells.js';

export class Variable {
  /** The function that declares it; none at the top level. */
  owner: Func | undefined = undefined;
  /** The stretch of straight-line code that declares it: 0 for the top level's own. */
  region = -1;
  writes = 0;
  /** What its declaration and its assignments give it. */
  values: Expr[] | undefined = undefined;
  /** The function that it always holds. */
  func: Func | undefined = undefined;
  /** The write that the JavaScript declaration can be merged with. */
  definition: Assign | Declare | undefined = undefined;
  /** Whether it lives in the table that the units of an open program share. */
  isShared = false;
  /** Whether a call can change it behind the back of the code that is running. */
  isWrittenElsewhere = false;
  /** Whether nothing but a loop that counts or walks with it declares it. */
  isLoopOwned = false;
  /** Whether it is used anywhere but inside loops that count or walk with it. */
  outlivesLoops = false;
  /** Whether it is written inside such a loop. */
  isWrittenInLoop = false;
  /** For a temporary: the variable that it copies, which is not assigned while it is in use. */
  copyOf: Binding | undefined = undefined;
  hasUnsetCheck = false;
  /** Whether it is read other than to be called. */
  isUsedAsValue = false;
  calls: Call[] | undefined = undefined;
  /** Its type everywhere, once inference has asked. */
  cell: Cell | undefined = undefined;
  /** What `Facts` knows of it just now, and in which of its rounds. */
  fact: Type | undefined = undefined;
  factRound = 0;

  // The state of the walk.
  isMentioned = false;
  isCaptured = false;
  isDeclaredEmpty = false;
  loopsOpen = 0;

  constructor(readonly usage: Usage) {}
}

export class Usage {
  readonly variables = new Map<Binding, Variable>();
  readonly functions: Func[] = [];
  /** Functions that are only ever called by name, with arguments that fit. */
  readonly direct = new Set<Func>();
  /** Each shape, with itself and all that descend from it. */
  readonly shapes = new Map<Shape, Shape[]>();
  readonly fieldNames = new Set<string>();
  readonly methods = new Map<Shape, Set<string>>();
  readonly methodNames = new Set<string>();
  /** The labels that some `Break` leaves by. */
  readonly broken = new Set<Label>();
  /** The packages with native code that the program needs. */
  readonly packages = new Set<string>();
  readonly systemNeeds = new Set<string>();
  /** Writes of functions that a hoisted declaration can stand for, mentioned earlier or not. */
  private readonly hoistable = new Map<Variable, Assign | Declare>();
  private func: Func | undefined;
  private region = 0;
  private regions = 0;

  constructor(topLevel: readonly Expr[], isOpen: boolean) {
    for (const node of topLevel) this.walk(node);
    for (const variable of this.variables.values()) this.conclude(variable, isOpen);
  }

  of(binding: Binding): Variable {
    const { note } = binding;
    if (note instanceof Variable && note.usage === this) return note;
    let variable = this.variables.get(binding);
    if (variable === undefined) this.variables.set(binding, (variable = new Variable(this)));
    return (binding.note = variable);
  }

  /** The function that a callee always is. */
  functionOf(callee: Expr): Func | undefined {
    return callee.kind === 'Read' && !callee.unset ? this.of(callee.binding).func : undefined;
  }

  descendantsOf(shape: Shape): readonly Shape[] {
    return this.shapes.get(shape) ?? [];
  }

  /** The shape, among `shape` and its bases, that defines a method. */
  definerOf(shape: Shape, method: string): Shape | undefined {
    return lineage(shape).find((ancestor) => this.methods.get(ancestor)?.has(method));
  }

  private readonly walk = (node: Expr): void => {
    switch (node.kind) {
      case 'Read':
        this.mention(node.binding).isUsedAsValue = true;
        if (node.unset) this.of(node.binding).hasUnsetCheck = true;
        return this.walkApart(node.unset);
      case 'Call':
        if (node.callee.kind !== 'Read' || node.callee.unset) break;
        return this.walkCall(node, this.mention(node.callee.binding));
      case 'Declare':
        this.declare(node.binding).isDeclaredEmpty = node.value === undefined;
        return node.value && this.write(node, node.value);
      case 'Assign':
        return this.write(node, node.value);
      case 'Block':
        if (node.label === undefined) return this.walkBlock(node);
        return this.apart(() => node.body.forEach(this.walk));
      case 'If':
        this.walk(node.test);
        this.walkApart(node.then);
        return this.walkApart(node.otherwise);
      case 'Logical':
        this.walk(node.left);
        return this.walkApart(node.right);
      case 'Loop':
        return forEachChild(node, (child) => this.walkApart(child));
      case 'Count':
      case 'ForEach':
        return this.walkLoop(node);
      case 'Try':
        this.walkApart(node.body);
        if (node.rescue) this.apart(() => this.bind(node.rescue?.binding));
        this.walkApart(node.rescue?.body);
        return this.walkApart(node.ensure);
      case 'Func':
        return this.walkFunction(node);
      case 'Break':
        this.broken.add(node.label);
        break;
      case 'Apply':
        if (node.intrinsic.needs) this.noteNeeds(node.intrinsic);
        break;
      case 'SetMethod':
        this.methods.set(
          node.shape,
          (this.methods.get(node.shape) ?? new Set<string>()).add(node.name),
        );
        this.methodNames.add(node.name);
        this.addShape(node.shape);
        break;
      case 'New':
      case 'ShapeValue':
        this.addShape(node.shape);
    }
    forEachChild(node, this.walk);
  };

  private walkCall(node: Call, callee: Variable): void {
    callee.calls = appended(callee.calls, node);
    for (const arg of node.args) this.walk(arg);
  }

  private walkBlock(node: Block): void {
    let copies: [Binding, Binding, number][] | undefined;
    for (const first of node.body) {
      if (first.kind !== 'Declare' || !first.isTemporary) break;
      const { binding, value } = first;
      if (value?.kind !== 'Read' || value.unset) continue;
      (copies ??= []).push([binding, value.binding, this.of(value.binding).writes]);
    }
    forEachChild(node, this.walk);
    for (const [copy, original, writes] of copies ?? []) {
      if (this.of(original).writes === writes) this.of(copy).copyOf = original;
    }
  }

  private addShape(shape: Shape): void {
    if (this.shapes.has(shape)) return;
    if (typeof shape.base === 'object') this.addShape(shape.base);
    this.shapes.set(shape, []);
    for (const ancestor of lineage(shape)) this.shapes.get(ancestor)?.push(shape);
    for (const field of shape.fields) this.fieldNames.add(field);
  }

  private apart(walk: () => void): void {
    const outer = this.region;
    this.region = ++this.regions;
    walk();
    this.region = outer;
  }

  private walkApart(node: Expr | undefined): void {
    if (node === undefined) return;
    const outer = this.region;
    this.region = ++this.regions;
    this.walk(node);
    this.region = outer;
  }

  private noteNeeds({ needs = [], systemNeeds = [] }: Intrinsic): void {
    for (const name of [needs].flat()) this.packages.add(name);
    for (const need of systemNeeds) this.systemNeeds.add(need);
  }

  private walkFunction(func: Func): void {
    const outer = this.func;
    this.func = func;
    this.functions.push(func);
    this.apart(() => {
      for (const param of func.params) {
        this.bind(param.binding);
        this.bind(param.conversion?.passed);
      }
      this.bind(func.rest);
      forEachChild(func, this.walk);
    });
    this.func = outer;
  }

  private walkLoop(node: Count | ForEach): void {
    (node.kind === 'Count' ? [node.from, node.to] : [node.items]).forEach(this.walk);
    this.apart(() => {
      const variable = this.of(node.binding);
      if (variable.region < 0) this.declare(node.binding).isLoopOwned = true;
      // In `for i in a do for i in b end; puts i end` the two loops share the variable.
      if (variable.loopsOpen > 0) variable.outlivesLoops = variable.isWrittenInLoop = true;
      if (variable.owner !== this.func) variable.isCaptured = variable.isWrittenElsewhere = true;
      variable.isMentioned = true;
      variable.writes += 2;
      variable.loopsOpen++;
      this.walk(node.body);
      variable.loopsOpen--;
    });
  }

  private declare(binding: Binding): Variable {
    const variable = this.of(binding);
    variable.owner = this.func;
    variable.region = this.region;
    return variable;
  }

  /** Declares a variable that arrives with its value. */
  private bind(binding: Binding | undefined): void {
    if (binding === undefined) return;
    const variable = this.declare(binding);
    variable.writes++;
    variable.isMentioned = true;
  }

  private mention(binding: Binding): Variable {
    const variable = this.of(binding);
    variable.isMentioned = true;
    if (variable.region < 0 || variable.owner !== this.func) variable.isCaptured = true;
    if (variable.loopsOpen === 0) variable.outlivesLoops = true;
    return variable;
  }

  private write(node: Assign | Declare, value: Expr): void {
    const variable = this.of(node.binding);
    if (value.kind !== 'Func') this.walk(value);
    const isFirst = !variable.isMentioned && variable.region === this.region;
    if (node.kind === 'Declare' || isFirst) variable.definition = node;
    this.mention(node.binding).writes++;
    variable.values = appended(variable.values, value);
    if (variable.region < 0 || variable.owner !== this.func) variable.isWrittenElsewhere = true;
    if (variable.loopsOpen > 0) variable.isWrittenInLoop = true;
    if (value.kind !== 'Func') return;
    variable.func = value;
    if (variable.region === this.region) this.hoistable.set(variable, node);
    this.walk(value);
  }

  private conclude(variable: Variable, isOpen: boolean): void {
    variable.isShared = isOpen && variable.region <= 0;
    if (variable.isShared) variable.isWrittenElsewhere = true;
    if (variable.isShared || (variable.isCaptured && variable.isDeclaredEmpty)) {
      variable.outlivesLoops = true;
    }
    if (variable.writes !== 1 || variable.isShared) variable.func = undefined;
    const { func } = variable;
    if (func === undefined || variable.hasUnsetCheck) return;
    variable.definition ??= this.hoistable.get(variable);
    if (!variable.isUsedAsValue && (variable.calls ?? []).every((call) => fits(func, call))) {
      this.direct.add(func);
    }
  }
}

/** Whether a call needs no check to reach this function. */
export function fits(func: Func, call: Pick<Call, 'args' | 'names' | 'convention'>): boolean {
  return !!placeArguments(func, call.args, call.names) && !call.convention.distrusts?.(func);
}

/** A shape, then its bases. */
export function lineage(shape: Shape): Shape[] {
  return typeof shape.base === 'object' ? [shape, ...lineage(shape.base)] : [shape];
}
