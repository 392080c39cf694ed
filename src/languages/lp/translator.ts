// LP's expressions, as Core, and the state that the rest of the translation shares.
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { isNil, not } from '../../core/rows/logic.js';
import { TableShapes } from '../../core/table-shapes.js';
import type { Expr } from '../../core/tree.js';
import { STRING } from '../../core/types.js';
import type { Context } from '../../program/front-end.js';
import type { Span } from '../../source/source.js';
import { wordSet } from '../../syntax/scanner.js';
import { type Body, isName, type Node, type Of, type Param } from './ast.js';
import { translateCall } from './calls.js';
import { Classes } from './class-layout.js';
import * as containers from './containers.js';
import { convert } from './conversions.js';
import { translateLambda } from './functions.js';
import { importOf } from './imports.js';
import { translateComprehension } from './loops.js';
import { readMember } from './members.js';
import { readImport, readName } from './names.js';
import * as ops from './operators.js';
import { reading } from './runtime-names.js';
import { Scope } from './scopes.js';
import { translateMembership } from './searches.js';
import { translateStatement } from './statements.js';
import { Survey } from './survey.js';

const TESTED_TYPES = wordSet('int float str bool list dict tuple set numeric');

export class Translator {
  scope = new Scope();
  readonly survey = new Survey();
  readonly classes: Classes;
  /** The variables that hold the defaults of parameters. */
  readonly defaults = new Map<Param, Binding>();
  /** A place where each member of a module is used, by its full name. */
  readonly libraryUses = new Map<string, Span>();
  /** What the top level's call of `main` gave. */
  readonly status = new Binding('status');
  private readonly shapes = new TableShapes();

  /** @param isOpen Whether code that is translated later may define any global or class. */
  constructor(
    readonly context: Context,
    readonly isOpen: boolean,
  ) {
    this.classes = new Classes(context.faults);
  }

  within<Result>(scope: Scope, translate: () => Result): Result {
    const outer = this.scope;
    this.scope = scope;
    try {
      return translate();
    } finally {
      this.scope = outer;
    }
  }

  body(span: Span, nodes: Body): Expr {
    this.layOutClasses(nodes);
    return core.block(
      span,
      nodes.map((node) => translateStatement(this, node)),
    );
  }

  layOutClasses(nodes: Body): void {
    for (const node of nodes) if (node.kind === 'class') this.classes.of(node, this.scope);
  }

  mayDefineMethod(name: string): boolean {
    return this.survey.methods.has(name);
  }

  /** Keeps the result of a call that the top level makes of `main`. */
  noteMain(callee: Node, call: Expr): Expr {
    if (this.scope.parent || this.isOpen || !isName(callee, 'main')) return call;
    return core.block(call.span, [
      core.assign(call.span, this.status, call),
      core.read(call.span, this.status),
    ]);
  }

  /** A boolean: whether the value counts as true. */
  condition(node: Node): Expr {
    const value = this.value(node);
    return /^(not|logical|comparison)$/.test(node.kind) ? value : convert(value, 'bool');
  }

  readonly value = (node: Node): Expr => {
    const { span } = node;
    switch (node.kind) {
      case 'constant':
        return core.literal(span, node.value);
      case 'float':
        return core.float(span, node.value);
      case 'template':
        return core.template(span, node.parts.map(this.value));
      case 'field':
        return this.field(node);
      case 'name':
      case 'attribute': {
        const entry = importOf(this, node);
        if (entry) return readImport(this, span, entry);
        return node.kind === 'name'
          ? readName(this, node)
          : readMember(this, node, () => this.value(node.object));
      }
      case 'collection': {
        const items = this.items(span, node.items);
        return node.form === 'list' ? items : core.apply(span, containers[node.form], [items]);
      }
      case 'dict':
        return this.dict(node);
      case 'comprehension':
        return translateComprehension(this, node);
      case 'starred':
        this.context.faults.error('misplaced', span, '`*` belongs in a call, a list or a tuple');
        return core.nil(span);
      case 'lambda':
        return translateLambda(this, node.routine);
      case 'conditional':
        return core.branch(
          span,
          this.condition(node.test),
          this.value(node.then),
          this.value(node.otherwise),
        );
      case 'logical':
        return core[node.operator](span, this.condition(node.left), this.condition(node.right));
      case 'not':
        return core.apply(span, not, [this.condition(node.operand)]);
      case 'comparison':
        return this.chain(node, 0, this.value(node.operands[0]));
      case 'binary':
        return core.apply(span, ops.BINARY[node.operator], [
          this.value(node.left),
          this.value(node.right),
        ]);
      case 'unary': {
        const [operand, row] = [this.value(node.operand), ops.UNARY[node.operator]];
        return node.operator === '-'
          ? core.negated(span, operand, row)
          : core.apply(span, row, [operand]);
      }
      case 'call':
        return translateCall(this, node);
      case 'index':
        if (node.target.kind === 'name' && this.classes.named(this.scope, node.target))
          return this.value(node.target);
        return core.getItem(span, this.value(node.target), this.value(node.key), containers.index);
      case 'slice':
        return core.apply(span, containers.slice, this.sliceOperands(node));
    }
  };

  /** A new list of these items, of which the starred ones are spread. */
  items(span: Span, nodes: readonly Node[]): Expr {
    if (nodes.every(({ kind }) => kind !== 'starred'))
      return core.list(span, nodes.map(this.value));
    const parts = nodes.map((node) =>
      node.kind === 'starred' ? this.value(node.value) : core.list(span, [this.value(node)]),
    );
    return core.apply(span, containers.flatten, [core.list(span, parts)]);
  }

  sliceOperands({ span, target, bounds: [from, to, step] }: Of<'slice'>): Expr[] {
    return [target, from, to, step].map((part) => (part ? this.value(part) : core.nil(span)));
  }

  private field({ span, value, isRepr, spec }: Of<'field'>): Expr {
    const shown = isRepr
      ? core.apply(span, reading('repr', STRING), [this.value(value)])
      : this.value(value);
    return spec
      ? core.apply(span, reading('format', STRING), [shown, this.value(spec)])
      : convert(shown, 'str');
  }

  private dict({ span, entries }: Of<'dict'>): Expr {
    const pairs = entries.map((entry) => entry.map(this.value));
    return this.shapes.literal(span, pairs, { row: containers.dict });
  }

  /** `a < b < c`, from the operator at `index` on. Each operand is evaluated once at most. */
  private chain(node: Of<'comparison'>, index: number, left: Expr): Expr {
    const { span, operators, operands } = node;
    const [operator, next] = [operators[index], operands[index + 1]];
    if (index === operators.length - 1) return this.compare(span, left, operator, next);
    return core.withValues([left, this.value(next)], ([first, middle]) =>
      core.and(
        span,
        this.compare(span, first(), operator, next, middle),
        this.chain(node, index + 1, middle()),
      ),
    );
  }

  /** @param right The value of `written`, if that is already evaluated. */
  private compare(
    span: Span,
    left: Expr,
    operator: string,
    written: Node,
    right?: () => Expr,
  ): Expr {
    if (operator.includes('not'))
      return core.apply(span, not, [
        this.compare(span, left, operator.replace(/ ?not ?/, ''), written, right),
      ]);
    if (operator === 'is' && written.kind === 'constant' && written.value === null)
      return core.apply(span, isNil, [left]);
    if (operator === 'is' && written.kind === 'name' && TESTED_TYPES.has(written.text)) {
      // `type(x) is int` asks about `x`, as in Python.
      const isOfType = left.kind === 'Apply' && left.intrinsic === ops.typeOf;
      return core.apply(span, ops.typeTest(written.text), isOfType ? left.args : [left]);
    }
    const direct = operator === 'in' && !right && translateMembership(this, span, left, written);
    if (direct) return direct;
    return core.apply(span, operator === 'in' ? containers.isIn : ops.COMPARISONS[operator], [
      left,
      right?.() ?? this.value(written),
    ]);
  }
}
