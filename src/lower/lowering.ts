// The state of one lowering: where statements go, which names exist, and how floats are held.
import type { Expression, Identifier, MemberExpression, Statement } from 'estree';
import type { Analysis } from '../analyse/analysis.js';
import type { FloatLists } from '../analyse/float-lists.js';
import type { Variable } from '../analyse/usage.js';
import { Binding, type Label } from '../core/binding.js';
import type { Representation } from '../core/code.js';
import type { Func, Shape } from '../core/tree.js';
import { FLOAT, INT, isSafe, NIL, type Site, type Type } from '../core/types.js';
import { fitted } from '../source/lists.js';
import type { Span } from '../source/source.js';
import type { OpenLoop } from './invariants.js';
import * as js from './js.js';

export interface Value {
  readonly js: Expression;
  /** Whether it is an untagged float, or nil. */
  readonly isRaw?: boolean;
  /** For a tagged number: the same without the work of tagging it. */
  readonly untagged?: Expression;
}

/** Where an expression's value goes. */
export type Destination =
  | { readonly to: 'nowhere' }
  | { readonly to: 'return'; readonly isRaw: boolean }
  | { readonly to: 'variable'; readonly binding: Binding; readonly isRaw: boolean };

export const NOWHERE: Destination = { to: 'nowhere' };

/** A loop or a labelled block that is being lowered. */
export interface Target {
  readonly name: string;
  readonly destination: Destination;
  /** The block around the body that a `continue` leaves, where the loop has more to do after it. */
  readonly turn?: Target;
  isNamed: boolean;
}

/** The function that is being lowered. */
export class Frame {
  /** Variables for values that one JavaScript expression uses twice. */
  readonly scratch: Binding[] = [];
  scratchInUse = 0;
  readonly targets = new Map<Label, Target>();
  loop: Target | undefined;
  /** The loops around the code being lowered, the outermost first. */
  readonly loops: OpenLoop[] = [];

  constructor(
    readonly func: Func | undefined,
    readonly hasRawResult: boolean,
  ) {}
}

export class Lowering {
  out: Statement[] = [];
  frame = new Frame(undefined, false);
  /** How deep the expression being built is. */
  depth = 0;
  readonly imports = new Map<string, Binding>();
  /** Classes and constants, for the start of the program. */
  readonly preamble: Statement[] = [];
  readonly classes = new Map<Shape, Binding>();
  /** The table that holds the top level of an open program. */
  readonly globals = new Binding('globals');
  /** Variables that live, for now, in another one's JavaScript variable. */
  readonly aliases = new Map<Binding, Binding>();
  /** Variables that receive tagged values from JavaScript itself, as parameters or items. */
  readonly alwaysTagged = new Set<Binding>();
  /** See mixed.ts. */
  readonly flags = new Map<Binding, Binding | undefined>();
  /** Set while a trial run finds out which lists can hold raw floats. */
  floatLists: FloatLists | undefined;
  rawLists: ReadonlySet<Site> = new Set();
  private readonly originals = new Map<Binding, Binding>();
  private readonly constants = new Map<string, Binding>();
  /** Counts assignments, to tell whether a variable changed since an operand read it. */
  clock = 0;
  private readonly lastWrites = new Map<Binding, number>();

  /**
   * @param keyOf Names a variable or a shape in `globals`.
   * @param outside The variables that the frame around the program declares.
   */
  constructor(
    readonly analysis: Analysis,
    readonly keyOf: (owner: Binding | Shape) => string,
    private readonly outside: ReadonlySet<Binding>,
  ) {}

  emit(span: Span | undefined, statement: Statement): void {
    this.out.push(js.at(span, statement));
  }

  /** The statements that `lower` emits, kept apart from the current ones. */
  capture<Result>(lower: () => Result): [Statement[], Result] {
    const outer = this.out;
    const inner = (this.out = []);
    const result = lower();
    this.out = outer;
    return [fitted(inner), result];
  }

  runtime(name: string): Identifier {
    let binding = this.imports.get(name);
    if (binding === undefined) this.imports.set(name, (binding = new Binding(name)));
    return js.id(binding);
  }

  callRuntime(name: string, ...args: Expression[]): Expression {
    return js.call(this.runtime(name), args);
  }

  /** A constant of the whole program, made the first time that its key is asked for. */
  constant(key: string, name: string, make: () => Expression): Identifier {
    let binding = this.constants.get(key);
    if (binding === undefined) {
      const value = make();
      this.constants.set(key, (binding = new Binding(name)));
      this.preamble.push(js.declare('const', [js.id(binding), value]));
    }
    return js.id(binding);
  }

  variable(binding: Binding, span?: Span): Identifier | MemberExpression {
    const isShared = this.analysis.usage.of(binding).isShared && !this.outside.has(binding);
    if (!isShared) return this.local(binding, span);
    return js.member(js.id(this.globals), this.keyOf(binding));
  }

  local(binding: Binding, span?: Span): Identifier {
    return js.id(this.aliases.get(binding) ?? binding, span);
  }

  /** A JavaScript variable that holds `binding` from now on: each loop declares its own. */
  standIn(binding: Binding): Binding {
    const own = new Binding(binding.name, binding.span);
    this.aliases.set(binding, own);
    this.originals.set(own, binding);
    return own;
  }

  /** How the program uses what a JavaScript variable holds. Nothing, for one of lowering's own. */
  usageOf(binding: Binding): Variable | undefined {
    return this.analysis.usage.variables.get(this.originals.get(binding) ?? binding);
  }

  /** Whether other tasks may run in the middle of the function being lowered. */
  isSuspendable(): boolean {
    const { func } = this.frame;
    return func !== undefined && this.analysis.suspension.coroutines.has(func);
  }

  noteWrite(binding: Binding): void {
    this.lastWrites.set(this.aliases.get(binding) ?? binding, ++this.clock);
  }

  /** Whether evaluating `code` later than `time` gives what it would have given then. */
  isStable(code: Expression, time: number = this.clock): boolean {
    return isSimple(code, (binding) => {
      const isWritten = (this.lastWrites.get(binding) ?? 0) > time;
      return !isWritten && !this.usageOf(binding)?.isWrittenElsewhere;
    });
  }

  /** Evaluates a value now, into a constant. */
  save(value: Value, span: Span, name: string = 'value'): Value {
    const binding = new Binding(name);
    this.emit(span, js.declare('const', [js.id(binding), value.js]));
    return { js: js.id(binding), isRaw: value.isRaw };
  }

  /** A scratch variable that nothing lowered inside the current `withScratch` uses. */
  takeScratch(): Binding {
    const { scratch } = this.frame;
    const index = this.frame.scratchInUse++;
    return (scratch[index] ??= new Binding(`t${index + 1}`));
  }

  /** Expressions side by side may share scratch variables; one inside another may not. */
  withScratch<Node>(lower: (lowering: Lowering, node: Node) => Value, node: Node): Value {
    const { frame } = this;
    const outer = frame.scratchInUse;
    frame.scratchInUse = 0;
    const result = lower(this, node);
    frame.scratchInUse = Math.max(outer, frame.scratchInUse);
    return result;
  }

  /** Whether values of this type are held untagged. */
  holdsRaw(type: Type): boolean {
    return (type.kinds & ~NIL) === FLOAT && !this.analysis.program.hasRawFloats;
  }

  /** Whether the items of these lists are. Lists that meet in one operation agree on that. */
  hasRawItems(lists: Type): boolean {
    return this.rawLists.size > 0 && lists.sites.some((site) => this.rawLists.has(site));
  }

  isRawVariable(binding: Binding): boolean {
    return this.holdsRaw(this.analysis.typeOfVariable(binding)) && !this.alwaysTagged.has(binding);
  }

  hasRawResult(func: Func): boolean {
    return this.holdsRaw(this.analysis.resultOf(func)) && this.analysis.usage.direct.has(func);
  }

  tagged({ js: code, isRaw }: Value): Expression {
    if (!isRaw || this.analysis.program.hasRawFloats) return code;
    const number = js.numberOf(code);
    if (number !== undefined && !Number.isInteger(number)) return code;
    return this.callRuntime('float', code);
  }

  /** A float, in the form that its destination holds. */
  held(value: Value, asRaw: boolean): Expression {
    if (!asRaw) return this.tagged(value);
    const isNil = value.js.type === 'Literal' && value.js.value === null;
    return value.isRaw || isNil ? value.js : this.untagged(value.js, 'unbox');
  }

  represent(value: Value, type: Type, as: Representation): Expression {
    if (as === 'tagged') return this.tagged(value);
    if (value.isRaw || value.untagged) return value.untagged ?? value.js;
    const mayBeBig = (type.kinds & INT) !== 0 && !isSafe(type);
    if (type.kinds & FLOAT && !this.analysis.program.hasRawFloats) {
      return this.untagged(value.js, !mayBeBig ? 'unbox' : as === 'raw' ? 'exact' : 'toDouble');
    }
    return mayBeBig && as === 'double' ? js.call(js.word('Number'), [value.js]) : value.js;
  }

  private untagged(code: Expression, helper: string): Expression {
    const callee = code.type === 'CallExpression' ? code.callee : undefined;
    const isJustTagged =
      callee?.type === 'Identifier' && callee.binding === this.imports.get('float');
    if (code.type === 'CallExpression' && isJustTagged && callee.binding) {
      return code.arguments[0] as Expression;
    }
    return this.callRuntime(helper, code);
  }
}

/** Whether `code` is so small that it can be repeated: a name, a literal, or one operator on two. */
export function isSimple(
  code: Expression,
  allows?: (binding: Binding) => boolean,
  depth: number = 0,
): boolean {
  switch (code.type) {
    case 'Literal':
      return true;
    case 'Identifier':
      return allows === undefined || code.binding === undefined || allows(code.binding);
    case 'UnaryExpression':
      return code.argument.type === 'Literal';
    case 'BinaryExpression':
      return (
        depth === 0 &&
        (code.operator === '+' || code.operator === '-') &&
        isSimple(code.left as Expression, allows, 1) &&
        isSimple(code.right, allows, 1)
      );
    default:
      return false;
  }
}
