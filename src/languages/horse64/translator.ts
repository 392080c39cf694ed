// Horse64's expressions, as Core. Statements, calls, functions and time skips have files of their own.
import type { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { not } from '../../core/rows/logic.js';
import { Scope } from '../../core/scope.js';
import { TableShapes } from '../../core/table-shapes.js';
import type { Expr } from '../../core/tree.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import { type Span, textOf } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import { invert, negate } from './arithmetic.js';
import type { Name, Node, Of } from './ast.js';
import { baseMethodValue, nativeValue, translateCall } from './calls.js';
import type { Declarations } from './declarations.js';
import { translateClosure } from './functions.js';
import { TimeSkips } from './later.js';
import { type Definition, lineageOf, type Meaning, methodOf } from './meanings.js';
import type { Initialised, Names, Variable } from './meanings.js';
import { resolve } from './names.js';
import * as ops from './operators.js';

/** What the statements of one function share. */
export class Frame {
  readonly skips = new TimeSkips();
  loop: Label | undefined;
  /** What the `rescue` clause around this code has caught. */
  rescued: Binding | undefined;
  /** Where `return` goes instead, in an `init` that is part of a `new`. */
  exit: Label | undefined;

  /** @param definition The top-level function or the method that holds this code. */
  constructor(
    readonly isFunction: boolean,
    readonly definition?: Definition,
    readonly self?: Variable,
  ) {}
}

export class Translator {
  scope: Names = new Scope();
  frame = new Frame(false);
  private readonly shapes = new TableShapes();

  /** @param isOpen Whether code that is translated later may declare any type or attribute. */
  constructor(
    readonly faults: Diagnostics,
    readonly declarations: Declarations,
    readonly isOpen: boolean,
  ) {}

  within<Result>(scope: Names, translate: () => Result, frame: Frame = this.frame): Result {
    const outer = [this.scope, this.frame] as const;
    [this.scope, this.frame] = [scope, frame];
    try {
      return translate();
    } finally {
      [this.scope, this.frame] = outer;
    }
  }

  resolve(node: Node): Meaning | undefined {
    return resolve(node, this.scope, this.faults);
  }

  /** Reports a fault, and gives something to stand in its place. */
  refuse(code: string, span: Span, message: string, hint?: string): Expr {
    this.faults.error(code, span, message, hint);
    return core.nil(span);
  }

  /** A boolean: whether the value counts as `yes`. */
  condition(node: Node): Expr {
    const { span } = node;
    if (node.kind === 'unary' && node.operator === 'not')
      return core.apply(span, not, [this.condition(node.operand)]);
    if (node.kind === 'binary' && (node.operator === 'and' || node.operator === 'or'))
      return core[node.operator](span, this.condition(node.left), this.condition(node.right));
    return core.apply(span, ops.truthy, [this.value(node)]);
  }

  readonly value = (node: Node): Expr => {
    const { span } = node;
    switch (node.kind) {
      case 'constant':
        return constant(span, node.value);
      case 'bytes':
        return core.apply(span, ops.bytes, [core.literal(span, node.value)]);
      case 'list':
        return core.list(span, node.items.map(this.value));
      case 'set':
      case 'vec':
        return core.apply(span, ops[node.kind], node.items.map(this.value));
      case 'map':
        return this.map(node);
      case 'unary':
        if (node.operator === 'not') return this.condition(node);
        return core.apply(span, node.operator === '-' ? negate : invert, [
          this.value(node.operand),
        ]);
      case 'binary': {
        const [left, right] = [this.value(node.left), this.value(node.right)];
        return node.operator === 'and' || node.operator === 'or'
          ? core[node.operator](span, left, right, ops.truthy)
          : core.apply(span, ops.BINARY[node.operator], [left, right]);
      }
      case 'choice': {
        const test = this.condition(node.test);
        return core.branch(span, test, this.value(node.then), this.value(node.otherwise));
      }
      case 'name':
        return this.valueOf(this.resolve(node) as Meaning, span);
      case 'member': {
        const meaning = this.resolve(node);
        if (meaning) return this.valueOf(meaning, span);
        return this.getAttribute(this.holder(node), node.name);
      }
      case 'index':
        return this.getItem(span, this.value(node.object), this.value(node.key));
      case 'base':
        return baseMethodValue(this, node);
      case 'call':
      case 'new':
        return translateCall(this, node);
      case 'closure':
        return translateClosure(this, 'func', node.routine);
    }
  };

  initialValue({ name, value, scope }: Initialised): Expr {
    return value ? this.within(scope, () => this.value(value)) : core.nil(name.span);
  }

  valueOf(meaning: Meaning, span: Span): Expr {
    const misuse = (what: string, hint: string): Expr =>
      this.refuse('not-a-value', span, `\`${textOf(span)}\` is ${what}, not a value`, hint);
    switch (meaning.kind) {
      case 'variable':
        return core.read(span, meaning.binding, meaning.mayBeUnset ? core.nil(span) : undefined);
      case 'function':
        return core.read(span, meaning.binding);
      case 'constant':
        return constant(span, meaning.value);
      case 'computed':
        return core.apply(span, meaning.row);
      case 'native':
        return nativeValue(span, meaning);
      case 'foreign':
        return meaning.module.get(span, meaning.name);
      case 'type':
      case 'error':
        return misuse('a type', `Make one with \`new ${textOf(span)}(…)\`.`);
      case 'enum':
        return misuse('an enum', 'Its entries are plain names of its module.');
      case 'namespace':
        return misuse('a module', 'Name one of its members.');
      case 'fault':
        return core.nil(span);
    }
  }

  /** The object whose attribute is wanted. Of `self`, the type is known well enough to check. */
  holder({ object, name }: Of<'member'>): Expr {
    const { definition, self } = this.frame;
    const owner = definition?.owner;
    if (!owner || this.isOpen || object.kind !== 'name' || this.scope.find(object.text) !== self)
      return this.value(object);
    const has = (type: typeof owner): boolean =>
      type.shape.fields.includes(name.text) || methodOf(type, name.text) !== undefined;
    const isInSubtype = (): boolean =>
      this.declarations.types.some((type) => lineageOf(type).includes(owner) && has(type));
    if (has(owner) || ops.OBJECT_METHODS.has(name.text) || isInSubtype()) return this.value(object);
    const hint =
      didYouMean(name.text, [...owner.shape.fields, ...owner.methods.keys()]) ??
      `Declare it in the type: \`var ${name.text}\`.`;
    const message = `\`${owner.name}\` has no attribute \`${name.text}\``;
    return this.refuse('unknown-attribute', name.span, message, hint);
  }

  getAttribute(object: Expr, { text, span }: Name): Expr {
    const { fieldNames, methodNames } = this.declarations;
    const isLength =
      text === 'len' && !this.isOpen && !fieldNames.has(text) && !methodNames.has(text);
    if (isLength) return core.apply(span, ops.length, [object]);
    return core.getField(span, object, text, ops.attribute);
  }

  getItem(span: Span, object: Expr, key: Expr): Expr {
    if (this.isSlot(key)) return core.getItem(span, object, key, ops.index);
    return core.apply(span, ops.index, [object, key]);
  }

  setItem(span: Span, object: Expr, key: Expr, value: Expr): Expr {
    if (this.isSlot(key)) return core.setItem(span, object, key, value, ops.setIndex);
    return core.apply(span, ops.setIndex, [object, key, value]);
  }

  /** `m["x"]` and `m.x` must not meet in one slot, so only a key that is never an attribute gets one. */
  private isSlot(key: Expr): key is Expr & { value: string } {
    if (this.isOpen || key.kind !== 'Literal' || typeof key.value !== 'string') return false;
    return !this.declarations.attributes.has(key.value);
  }

  private map({ span, items }: Of<'map'>): Expr {
    const parts = items.map(this.value);
    const pairs = parts.flatMap((key, at) => (at % 2 === 0 ? [[key, parts[at + 1]]] : []));
    return this.shapes.literal(span, pairs, {
      row: ops.map,
      slotOf: (key) => (this.isSlot(key) ? key.value : undefined),
    });
  }
}

function constant(span: Span, value: Of<'constant'>['value']): Expr {
  const isFloat = typeof value === 'number' && !Number.isSafeInteger(value);
  return isFloat ? core.float(span, value) : core.literal(span, value);
}
