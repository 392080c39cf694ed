// The state of a translation, and expressions as Core.
import type { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import { emptyTable } from '../../core/rows/containers.js';
import { not } from '../../core/rows/logic.js';
import { Scope } from '../../core/scope.js';
import { TableShapes } from '../../core/table-shapes.js';
import type { Expr } from '../../core/tree.js';
import type { Context } from '../../program/front-end.js';
import type { Span } from '../../source/source.js';
import * as access from './access.js';
import { type Element, type Expression, type File, type Of, Survey, type Switch } from './ast.js';
import { translateCall, translateNew } from './calls.js';
import { translateFunction } from './functions.js';
import { assignName, type Entry, placeOf, readEntry, readName, resolve } from './names.js';
import * as ops from './operators.js';

/** Where the code that is being translated stands. */
export interface Setting {
  readonly scope: Scope<Entry>;
  /** The file's own survey. */
  readonly survey: Survey;
  readonly isInFunction?: boolean;
  readonly isAsync?: boolean;
  /** Inside a `try`: the label that takes an error to its `catch`. */
  readonly toCatch?: () => Label;
  readonly loop?: Label;
  readonly self?: Binding;
  /** Whether this is a constructor, where every `return` gives `self`. */
  readonly returnsSelf?: boolean;
}

export class Translator {
  setting: Setting = { scope: new Scope(), survey: new Survey() };
  /** Every file of the program, parsed before any is translated. */
  readonly files: File[] = [];
  private readonly shapes = new TableShapes();

  /** @param isOpen Whether code that is translated later may do anything with the top level. */
  constructor(
    readonly context: Context,
    readonly isOpen: boolean,
  ) {}

  get scope(): Scope<Entry> {
    return this.setting.scope;
  }

  /** Translates in a scope of its own. */
  within<Result>(changes: Partial<Setting>, translate: () => Result): Result {
    const outer = this.setting;
    this.setting = { ...outer, scope: new Scope(outer.scope), ...changes };
    try {
      return translate();
    } finally {
      this.setting = outer;
    }
  }

  /** Whether any file may do something. */
  may(test: (survey: Survey) => boolean): boolean {
    return this.isOpen || this.files.some(({ survey }) => test(survey));
  }

  mayBeAssigned(name: string): boolean {
    return this.isOpen || this.setting.survey.assigned.has(name);
  }

  mayHaveMemberAssigned(object: string, name: string): boolean {
    return this.may(
      ({ indexed, assignedMembers }) => indexed.has(object) || assignedMembers.has(name),
    );
  }

  misplaced(span: Span, message: string, hint?: string): Expr {
    this.context.faults.error('misplaced', span, message, hint);
    return core.nil(span);
  }

  readonly value = (node: Expression): Expr => {
    const { span } = node;
    switch (node.kind) {
      case 'constant':
        return core.literal(span, node.value);
      case 'number':
        return numberLiteral(node);
      case 'name':
        return readName(this, node);
      case 'this': {
        const { self } = this.setting;
        return self
          ? core.read(span, self)
          : this.misplaced(span, '`this` must be inside a method');
      }
      case 'array':
        return this.spread(node, access.spreadArray, (run) =>
          core.list(span, run.map(this.element)),
        );
      case 'object':
        return this.spread(node, access.spreadObject, (run, isWhole) => {
          const entries = run.map((entry) => [entry.name as string, this.element(entry)] as const);
          return this.object(span, entries, isWhole);
        });
      case 'function':
        return translateFunction(this, node.routine, node.name?.text);
      case 'index':
        return this.index(node);
      case 'call':
        return translateCall(this, node);
      case 'new':
        return translateNew(this, node);
      case 'unary':
        return this.unary(node);
      case 'binary': {
        const row = this.operator(node.operator, node.left, node.right);
        return core.apply(span, row, [this.value(node.left), this.value(node.right)]);
      }
      case 'logical':
        return core[node.operator](span, this.value(node.left), this.value(node.right), ops.truthy);
      case 'choice':
        return core.branch(
          span,
          this.condition(node.test),
          this.value(node.then),
          this.value(node.otherwise),
        );
      case 'select':
        return this.selection(span, node.choices, this.value);
      case 'assign':
      case 'step':
        return this.update(node, true);
    }
  };

  /** An expression whose value is dropped. */
  effect(node: Expression): Expr {
    return node.kind === 'assign' || node.kind === 'step'
      ? this.update(node, false)
      : this.value(node);
  }

  /** A boolean: whether the value counts as true. */
  condition(node: Expression): Expr {
    const { span } = node;
    if (node.kind !== 'logical') return core.apply(span, ops.truthy, [this.value(node)]);
    return core[node.operator](span, this.condition(node.left), this.condition(node.right));
  }

  /** Either kind of switch. */
  selection<Body>(span: Span, node: Switch<Body>, translate: (body: Body) => Expr): Expr {
    return core.withValue(this.value(node.subject), 'subject', (subject) => {
      const matches = (value: Expression): Expr =>
        core.apply(value.span, ops.BINARY['=='], [subject(), this.value(value)]);
      const arms = node.cases.map(({ values, body }) => ({
        test: values.map(matches).reduce((a, b) => core.or(b.span, a, b)),
        body: translate(body),
      }));
      return core.firstOf(span, arms, node.otherwise && translate(node.otherwise));
    });
  }

  /** @param mayHaveSlots Whether it will keep these keys for now. */
  object(span: Span, entries: readonly (readonly [string, Expr])[], mayHaveSlots = true): Expr {
    if (entries.length === 0) return core.apply(span, emptyTable);
    const [names, values] = [entries.map(([name]) => name), entries.map(([, value]) => value)];
    const shape = mayHaveSlots ? this.shapes.of(names) : undefined;
    if (shape) return core.create(span, shape, values);
    return core.apply(span, access.objectWith(names), values);
  }

  /** Whether the text alone shows that a value is a Number, if it is a number at all. */
  isNumber(node: Expression): boolean {
    if (node.kind === 'number') return node.isFloat;
    if (node.kind === 'unary') return node.operator in ops.SIGNS && this.isNumber(node.operand);
    if (node.kind === 'call') return resolve(this, node.callee)?.member?.givesNumber === true;
    const entry = resolve(this, node);
    return (entry?.isNumber ?? entry?.member?.isNumber) === true;
  }

  private readonly element = ({ value }: Element): Expr => this.value(value);

  private operator(symbol: string, left: Expression, right: Expression): Intrinsic {
    const isExact = symbol === '/' && (this.isNumber(left) || this.isNumber(right));
    return isExact ? ops.divideExactly : ops.BINARY[symbol];
  }

  private index(node: Of<'index'>): Expr {
    const { span } = node;
    const exported = resolve(this, node);
    if (exported) return readEntry(span, exported);
    const [object, key] = [this.value(node.object), this.value(node.key)];
    const { toCatch } = this.setting;
    if (!toCatch || node.key.kind === 'constant')
      return core.getItem(span, object, key, access.index);
    // Running off its end is the only way to find a string's length, so that is a jump and no throw.
    return core.withValues([object, key], ([text, at]) => {
      const leave = core.breakTo(span, toCatch(), core.apply(span, access.pastEnd, [at()]));
      return core.block(span, [
        core.branch(span, core.apply(span, access.isPastEnd, [text(), at()]), leave),
        core.apply(span, access.index, [text(), at()]),
      ]);
    });
  }

  /** A literal: `make` builds each run of elements between the spreads. */
  private spread(
    { elements }: Of<'array' | 'object'>,
    extend: Intrinsic,
    make: (run: readonly Element[], isWhole: boolean) => Expr,
  ): Expr {
    const marks = [...elements.keys()].filter((at) => elements[at].isSpread);
    let whole = make(elements.slice(0, marks[0]), marks.length === 0);
    for (const [at, mark] of marks.entries()) {
      const { value } = elements[mark];
      const run = elements.slice(mark + 1, marks[at + 1]);
      for (const part of [this.value(value), ...(run.length > 0 ? [make(run, true)] : [])]) {
        whole = core.apply(value.span, extend, [whole, part, placeOf(value.span)]);
      }
    }
    return whole;
  }

  private unary({ span, operator, operand }: Of<'unary'>): Expr {
    if (operator === '!') return core.apply(span, not, [this.condition(operand)]);
    if (operator !== 'await') return core.apply(span, ops.SIGNS[operator], [this.value(operand)]);
    if (!this.setting.isAsync) {
      const hint = 'Declare it as `fn name() async { … }`.';
      this.misplaced(span, '`await` must be inside an async function', hint);
    }
    return core.apply(span, access.awaiting, [this.value(operand)]);
  }

  private update(node: Of<'assign' | 'step'>, isValue: boolean): Expr {
    const { span, target } = node;
    const change = (old: () => Expr): Expr => {
      if (node.kind === 'step') return core.apply(span, ops.step(node.by), [old()]);
      if (node.operator === undefined) return this.value(node.value);
      const row = this.operator(node.operator, target, node.value);
      return core.apply(span, row, [old(), this.value(node.value)]);
    };
    const complete = (read: () => Expr, write: (value: Expr) => Expr): Expr => {
      if (!isValue) return write(change(read));
      if (node.kind === 'step' && node.isPostfix) {
        return core.withValue(read(), 'old', (old) =>
          core.block(span, [write(change(old)), old()]),
        );
      }
      return core.withValue(change(read), 'value', (get) =>
        core.block(span, [write(get()), get()]),
      );
    };
    if (target.kind === 'name') {
      return complete(
        () => readName(this, target),
        (value) => assignName(this, target, span, value),
      );
    }
    const parts = [this.value(target.object), this.value(target.key)];
    if (node.kind === 'assign' && !node.operator && !isValue) {
      return core.setItem(span, parts[0], parts[1], this.value(node.value), access.setIndex);
    }
    return core.withValues(parts, ([object, key]) =>
      complete(
        () => core.getItem(target.span, object(), key(), access.index),
        (value) => core.setItem(span, object(), key(), value, access.setIndex),
      ),
    );
  }
}

function numberLiteral({ span, text, isFloat, isBig }: Of<'number'>): Expr {
  if (isBig) return core.apply(span, ops.bigConstant(text, isFloat));
  const value = Number(text);
  if (!isFloat && Number.isSafeInteger(value)) return core.literal(span, value);
  return core.apply(span, ops.numberConstant(value));
}
