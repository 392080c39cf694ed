// Latch's statements and operators, as Core. Names, calls, loops and handlers have their own files.
import type { Complaint } from '../../../runtime/languages/latch/messages.js';
import { bytesFromText } from '../../../runtime/values/bytes.js';
import * as core from '../../core/build.js';
import { identical, isNotNil, not } from '../../core/rows/logic.js';
import { TableShapes } from '../../core/table-shapes.js';
import type { Expr } from '../../core/tree.js';
import { BOOL } from '../../core/types.js';
import type { Context } from '../../program/front-end.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import type { Source, Span } from '../../source/source.js';
import type { Block, Expression, Name, Of, Statement } from './ast.js';
import { translateCall, translateFeed, translateModuleCall } from './calls.js';
import { translateParallel, translateRoutine } from './functions.js';
import { translateFallback, translateTry } from './handlers.js';
import { translateComprehension, translateFor, translateJump, translateWhile } from './loops.js';
import { readName, translateDeclaration, translateFunction } from './names.js';
import * as ops from './operators.js';
import { translateAssignment, translateItem } from './places.js';
import { BlockScope, type Frame } from './scopes.js';
import { translateUse } from './uses.js';

export class Translator {
  readonly faults: Diagnostics;
  readonly globals = new BlockScope({ kind: 'top' });
  scope = this.globals;
  /** Whether the static check looks at this code. Elsewhere, its faults are raised at run time. */
  isChecked: boolean;
  /** Counts the places that may change a list. A loop whose body adds none needs no snapshot. */
  disturbances = 0;
  /** The names that were unknown where nothing checks, and all that any block declares. */
  readonly unknown: (Name & { readonly reason: string })[] = [];
  readonly declared = new Set<string>();
  /** The files whose statements are being translated. */
  readonly loading = new Set<Source>();
  private readonly shapes = new TableShapes();

  /** @param isOpen Whether more top-level code may follow, as in the REPL, which has no check. */
  constructor(
    readonly context: Context,
    readonly isOpen: boolean,
  ) {
    this.faults = context.faults;
    this.isChecked = !isOpen;
  }

  /** Translates code in a new scope. */
  inScope(span: Span, frame: Frame, translate: () => Expr[]): Expr {
    const outer = this.scope;
    this.scope = new BlockScope(frame, outer);
    const body = this.withEarlyNames(span, translate());
    this.scope = outer;
    return body;
  }

  /** Puts first the variables of this scope that functions used ahead of their declaration. */
  withEarlyNames(span: Span, body: readonly Expr[]): Expr {
    const early = this.scope.early.splice(0).map((binding) => core.declare(span, binding));
    return core.block(span, [...early, ...body]);
  }

  unchecked<Result>(translate: () => Result): Result {
    const { isChecked } = this;
    this.isChecked = false;
    const result = translate();
    this.isChecked = isChecked;
    return result;
  }

  disturbing(code: Expr): Expr {
    this.disturbances++;
    return code;
  }

  /** A string of the program's, from the compiler's own text. */
  text(span: Span, text: string): Expr {
    return core.literal(span, bytesFromText(text));
  }

  raise(span: Span, { reason, hint }: Complaint): Expr {
    return core.apply(span, ops.semanticError, [this.text(span, reason), this.text(span, hint)]);
  }

  block({ span, statements }: Block): Expr {
    return this.inScope(span, this.scope.frame, () => statements.map(this.statement));
  }

  readonly statement = (node: Statement): Expr => {
    const { span } = node;
    switch (node.kind) {
      case 'expression':
        return this.value(node.value);
      case 'declare':
        return translateDeclaration(this, node);
      case 'assign':
        return translateAssignment(this, node);
      case 'function':
        return translateFunction(this, node);
      case 'if': {
        const arms = node.arms.map(({ test, body }) => ({
          test: this.condition(test),
          body: this.block(body),
        }));
        return core.firstOf(span, arms, node.otherwise && this.block(node.otherwise));
      }
      case 'while':
        return translateWhile(this, node);
      case 'for':
        return translateFor(this, node);
      case 'parallel':
        return translateParallel(this, node);
      case 'try':
        return translateTry(this, node);
      case 'return':
        return this.returning(node);
      case 'stop':
        return core.apply(span, ops.stop, [this.value(node.value)]);
      case 'jump':
        return translateJump(this, node);
      case 'use':
        return translateUse(this, node);
    }
  };

  readonly value = (node: Expression): Expr => {
    const { span } = node;
    switch (node.kind) {
      case 'constant':
        return core.literal(span, node.value);
      case 'float':
        return core.float(span, node.value);
      case 'string':
        return this.string(node);
      case 'name':
        return readName(this, node);
      case 'list':
        return core.list(span, node.items.map(this.value));
      case 'comprehension':
        return translateComprehension(this, node);
      case 'dict':
        return this.dict(node);
      case 'lambda':
        return translateRoutine(this, node.routine, 'fn', 'lambda');
      case 'not':
        return core.apply(span, not, [this.condition(node.operand)]);
      case 'negate':
        return core.negated(span, this.value(node.operand), ops.negate);
      case 'binary':
        return this.binary(node);
      case 'choice': {
        const arms = node.arms.map(({ test, body }) => ({
          test: this.condition(test),
          body: this.value(body),
        }));
        return core.firstOf(span, arms, this.value(node.otherwise));
      }
      case 'field':
      case 'index':
        return translateItem(this, node);
      case 'slice': {
        const start = node.start ?? { kind: 'constant', span, value: 0 };
        const operands = [node.target, start, ...(node.end ? [node.end] : [])];
        return core.apply(span, ops.slice, operands.map(this.value));
      }
      case 'call':
        return translateCall(this, node);
      case 'feed':
        return translateFeed(this, node);
      case 'moduleCall':
        return translateModuleCall(this, node);
    }
  };

  /** A boolean: whether the value counts as true. */
  condition(node: Expression): Expr {
    const value = this.value(node);
    return isBool(value) ? value : core.apply(node.span, ops.truthy, [value]);
  }

  private string({ span, parts }: Of<'string'>): Expr {
    if (parts.every((part) => typeof part === 'string')) return core.literal(span, parts.join(''));
    const translate = (part: string | Expression): Expr =>
      typeof part === 'string'
        ? core.literal(span, part)
        : core.apply(part.span, ops.display, [this.value(part)]);
    return core.template(
      span,
      this.unchecked(() => parts.map(translate)),
    );
  }

  private dict({ span, entries }: Of<'dict'>): Expr {
    const pairs = entries.map((entry) => entry.map(this.value));
    return this.shapes.literal(span, pairs, {
      row: ops.dict,
      name: 'Dict',
      slotOf: (key) => (key.kind === 'Literal' ? String(key.value) : undefined),
    });
  }

  private binary(node: Of<'binary'>): Expr {
    const { span, operator } = node;
    if (operator === 'or') return translateFallback(this, node);
    const [left, right] = [this.value(node.left), this.value(node.right)];
    if (operator === '??') return core.or(span, left, right, isNotNil);
    if (operator !== '&&' && operator !== '||') {
      return core.apply(span, ops.BINARY[operator], [left, right]);
    }
    if (isBool(left)) {
      const checked = isBool(right) ? right : core.apply(span, ops.rightOfLogical, [right]);
      return (operator === '&&' ? core.and : core.or)(span, left, checked);
    }
    // The error for a left side that is no bool names the types of both.
    const deciding = (): Expr => core.literal(span, operator === '||');
    return core.withValue(left, 'left', (get) => {
      const rest = core.apply(span, ops.rightOfLogical, [right, get()]);
      return core.branch(span, core.apply(span, identical, [get(), deciding()]), deciding(), rest);
    });
  }

  private returning({ span, value }: Of<'return'>): Expr {
    const { leave } = this.scope.frame;
    const result = value ? this.value(value) : core.nil(span);
    if (leave) return leave(span, result);
    const hint = "'return' can only appear inside a 'fn' block";
    this.faults.error('misplaced', span, "'return' used outside of a function", hint);
    return result;
  }
}

/** Whether it gives a bool, whatever inference may find. */
function isBool(code: Expr): boolean {
  if (code.kind === 'Logical') return code.test === undefined;
  return code.kind === 'Apply' && code.intrinsic.result === BOOL;
}
