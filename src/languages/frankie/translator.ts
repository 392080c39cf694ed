// Frankie's statements and operators, as Core. Names, calls and loops have files of their own.
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { not } from '../../core/rows/logic.js';
import { TableShapes } from '../../core/table-shapes.js';
import type { Expr } from '../../core/tree.js';
import type { Context } from '../../program/front-end.js';
import type { Span } from '../../source/source.js';
import { wordSet } from '../../syntax/scanner.js';
import { type Arm, type Node, type Of, plainText, type Rescue } from './ast.js';
import { translateCall, translateMethod } from './calls.js';
import { translateDefinition, translateLambda, translateRecord } from './functions.js';
import { inLoop, translateFor } from './loops.js';
import { assignName, readName, translateName } from './names.js';
import * as ops from './operators.js';
import type { File, Requires } from './requires.js';
import { BREAK_VALUE, isConstantName, Scope } from './scopes.js';

/** Any other name after `rescue` catches everything. */
const ERROR_TYPES =
  wordSet(`ZeroDivisionError FileNotFoundError IOError TypeError IndexError KeyError
  ValueError NameError AttributeError RecursionError RuntimeError`);

/** A statement whose value is dropped, the last one of a function, or an operand. */
export type Position = 'statement' | 'result' | 'value';

export class Translator {
  readonly globals = new Scope('top');
  scope = this.globals;
  readonly shapes = new TableShapes();

  /** @param isOpen Whether code that is translated later may define any global. */
  constructor(
    readonly context: Context,
    readonly requires: Requires,
    readonly isOpen: boolean,
  ) {}

  /** A file's statements, in the global scope wherever it was required from. */
  readonly file = (file: File, last: Position = 'statement'): Expr => {
    const outer = this.scope;
    file.isTranslated = true;
    this.scope = this.globals;
    const body = this.body(file.source.span(0), file.body, last);
    this.scope = outer;
    return body;
  };

  body(span: Span, nodes: readonly Node[], last: Position = 'statement'): Expr {
    const position = (index: number): Position =>
      index < nodes.length - 1 ? 'statement' : last === 'value' ? 'result' : last;
    return core.block(
      span,
      nodes.map((node, index) => this.translate(node, position(index))),
    );
  }

  readonly value = (node: Node): Expr => this.translate(node, 'value');

  /** A boolean: whether the value counts as true. */
  condition(node: Node): Expr {
    const { span } = node;
    if (node.kind === 'not') return core.apply(span, not, [this.condition(node.operand)]);
    if (node.kind !== 'logical') return core.apply(span, ops.truthy, [this.value(node)]);
    return core[node.operator](span, this.condition(node.left), this.condition(node.right));
  }

  translate(node: Node, position: Position): Expr {
    const { span } = node;
    switch (node.kind) {
      case 'constant':
        return core.literal(span, node.value);
      case 'float':
        return core.float(span, node.value);
      case 'string':
        return this.string(node);
      case 'name':
        return translateName(this, node, position);
      case 'vector':
        return core.list(span, node.items.map(this.value));
      case 'hash':
        return this.hash(node);
      case 'lambda':
        return translateLambda(this, node.routine, 'lambda');
      case 'not':
        return this.condition(node);
      case 'negate':
        return core.negated(span, this.value(node.operand), ops.negate);
      case 'binary':
        return core.apply(span, ops.BINARY[node.operator], [
          this.value(node.left),
          this.value(node.right),
        ]);
      case 'logical':
        return core[node.operator](span, this.value(node.left), this.value(node.right), ops.truthy);
      case 'range':
        return core.apply(span, ops.range, this.bounds(node));
      case 'index':
        return this.index(node);
      case 'call':
        return translateCall(this, node);
      case 'method':
        return translateMethod(this, node);
      case 'assign':
        return this.assignment(node, position === 'value');
      case 'unpack':
        return this.unpacking(node);
      case 'print':
        return core.apply(
          span,
          ops.PRINTERS[node.word],
          node.value ? [this.value(node.value)] : [],
        );
      case 'if':
        return this.branches(node, position, (test) => this.condition(test));
      case 'case':
        return core.withValue(this.value(node.subject), 'subject', (subject) =>
          this.branches(node, position, (test) =>
            core.apply(test.span, ops.equal, [subject(), this.value(test)]),
          ),
        );
      case 'guarded': {
        const branch = core.branch(
          span,
          this.condition(node.test),
          this.translate(node.statement, 'statement'),
        );
        return core.block(span, [branch, core.nil(span)]);
      }
      case 'while': {
        const label = new Label();
        const body = inLoop(this, label, span, node.body);
        return core.loop(span, {
          label,
          test: this.condition(node.test),
          testsLast: node.testsLast,
          body,
        });
      }
      case 'for':
        return translateFor(this, node);
      case 'begin':
        return this.begin(node, position);
      case 'describe': {
        const title = core.apply(span, ops.action('announce'), [this.value(node.title)]);
        return core.block(span, [title, this.body(span, node.body), core.nil(span)]);
      }
      case 'def':
        return translateDefinition(this, node);
      case 'record':
        return translateRecord(this, node);
      case 'require':
        return this.requires.translate(node, () => this.value(node.path), this.file);
      case 'jump':
        return this.jump(node);
    }
  }

  /** A table with these keys, as slots where that pays. */
  table(span: Span, entries: readonly (readonly [Expr, Expr])[], name?: string): Expr {
    return this.shapes.literal(span, entries, { row: ops.hash, name });
  }

  private string(node: Of<'string'>): Expr {
    const text = plainText(node);
    if (text !== undefined) return core.literal(node.span, text);
    const parts = node.parts.map((part) =>
      typeof part === 'string'
        ? core.literal(node.span, part)
        : core.apply(part.span, ops.display, [this.value(part)]),
    );
    return core.template(node.span, parts);
  }

  private hash({ span, entries }: Of<'hash'>): Expr {
    return this.table(
      span,
      entries.map(([key, value]) => [this.value(key), this.value(value)]),
    );
  }

  private bounds({ span, from, to, isExclusive }: Of<'range'>): Expr[] {
    return [this.value(from), this.value(to), core.literal(span, isExclusive)];
  }

  private index({ span, target, key }: Of<'index'>): Expr {
    const object = this.value(target);
    if (key.kind === 'range') return core.apply(span, ops.slice, [object, ...this.bounds(key)]);
    return core.getItem(span, object, this.value(key), ops.index);
  }

  private assignment(node: Of<'assign'>, isValue: boolean): Expr {
    const { span, target, operator } = node;
    const combine = (old: () => Expr): Expr => {
      if (operator) return core.apply(span, ops.BINARY[operator], [old(), this.value(node.value)]);
      const isNamed = node.value.kind === 'lambda' && target.kind === 'name';
      return isNamed
        ? translateLambda(this, (node.value as Of<'lambda'>).routine, target.text)
        : this.value(node.value);
    };
    const finish = (value: Expr, store: (value: Expr) => Expr): Expr =>
      isValue
        ? core.withValue(value, 'value', (get) => core.block(span, [store(get()), get()]))
        : store(value);

    if (target.kind === 'name') {
      let value = combine(() => readName(this, target));
      if (!operator && isConstantName(target.text) && !this.requires.plainConstants.has(node)) {
        value = core.apply(span, ops.keepConstant, [core.literal(span, target.text), value]);
      }
      return finish(value, (stored) => assignName(this, target, span, stored));
    }
    const [object, key] = [this.value(target.target), this.value(target.key)];
    if (!operator && !isValue)
      return core.setItem(span, object, key, this.value(node.value), ops.setIndex);
    return core.withValues([object, key], ([getObject, getKey]) => {
      const value = combine(() => core.getItem(target.span, getObject(), getKey(), ops.existing));
      return finish(value, (stored) =>
        core.setItem(span, getObject(), getKey(), stored, ops.setIndex),
      );
    });
  }

  private unpacking({ span, names, value }: Of<'unpack'>): Expr {
    const assignAll = (part: (index: number) => Expr): Expr =>
      core.block(
        span,
        names.map((name, index) => assignName(this, name, span, part(index))),
      );
    if (value.kind === 'vector') {
      // `a, b = [b, a]` needs no vector.
      const items = value.items.map(this.value);
      return core.withValues(items, (parts) =>
        assignAll((index) => parts[index]?.() ?? core.nil(span)),
      );
    }
    return core.withValue(this.value(value), 'parts', (parts) =>
      assignAll((index) => core.apply(span, ops.unpacked, [parts(), core.literal(span, index)])),
    );
  }

  private branches(node: Of<'if' | 'case'>, position: Position, holds: (test: Node) => Expr): Expr {
    const { span } = node;
    const testOf = ({ tests }: Arm): Expr =>
      tests.length === 0
        ? core.literal(span, false)
        : tests.map(holds).reduce((a, b) => core.or(b.span, a, b));
    const arms = node.arms.map((arm) => ({
      test: testOf(arm),
      body: this.body(span, arm.body, position),
    }));
    return core.firstOf(span, arms, node.otherwise && this.body(span, node.otherwise, position));
  }

  private begin({ span, rescues, ensure, ...node }: Of<'begin'>, position: Position): Expr {
    let body = this.body(span, node.body, position);
    if (rescues.some(({ type }) => type === 'IndexError')) {
      const strictly = core.attempt(span, body, {
        ensure: core.apply(span, ops.action('leaveStrictIndexes')),
      });
      body = core.block(span, [core.apply(span, ops.action('enterStrictIndexes')), strictly]);
    }
    if (rescues.length > 0) body = this.rescued(span, body, rescues, position);
    return ensure ? core.attempt(span, body, { ensure: this.body(span, ensure) }) : body;
  }

  private rescued(span: Span, body: Expr, clauses: readonly Rescue[], position: Position): Expr {
    const { scope } = this;
    const outer = scope.rescue;
    const rescue = { error: new Binding('error'), retry: new Label('retry'), isRetried: false };
    const error = (at: Span): Expr => core.read(at, rescue.error);
    scope.rescue = rescue;
    const arms = clauses.map(({ span: at, type = '', name, body: statements }) => {
      const bind = name
        ? [assignName(this, name, at, core.apply(at, ops.messageOf, [error(at)]))]
        : [];
      const test = ERROR_TYPES.has(type)
        ? core.apply(at, ops.isError, [error(at), core.literal(at, type)])
        : undefined;
      return { test, body: core.block(at, [...bind, this.body(at, statements, position)]) };
    });
    scope.rescue = outer;
    const handler = arms.reduceRight<Expr>(
      (rest, arm) => (arm.test ? core.branch(arm.test.span, arm.test, arm.body, rest) : arm.body),
      core.raise(span, error(span)),
    );
    const attempt = core.attempt(span, body, { rescue: { binding: rescue.error, body: handler } });
    if (!rescue.isRetried) return attempt;
    return core.escapable(span, 'begin', (done) =>
      core.loop(span, { label: rescue.retry, body: core.breakTo(span, done, attempt) }),
    );
  }

  private jump({ span, word, value: operand }: Of<'jump'>): Expr {
    const { loop, exit, rescue, kind } = this.scope;
    const value = operand ? this.value(operand) : core.nil(span);
    if (word === 'raise') {
      if (!operand && rescue) return core.raise(span, core.read(span, rescue.error));
      return core.raise(span, core.apply(span, ops.newError, operand ? [value] : []));
    }
    if (word === 'retry' && rescue) {
      rescue.isRetried = true;
      return core.continueTo(span, rescue.retry);
    }
    if (loop && word === 'next') return core.block(span, [value, core.continueTo(span, loop)]);
    if (loop && word === 'break') {
      const kept = operand ? [assignName(this, { text: BREAK_VALUE, span }, span, value)] : [];
      return core.block(span, [...kept, core.breakTo(span, loop)]);
    }
    if (word === 'return' ? kind !== 'top' : word === 'next' && kind === 'closure') {
      return exit ? core.breakTo(span, exit(), value) : core.returns(span, value);
    }
    const place = {
      return: 'a function',
      retry: 'a `rescue` clause',
      break: 'a loop',
      next: 'a loop or a block',
    };
    this.context.faults.error('misplaced', span, `\`${word}\` must be inside ${place[word]}`);
    return value;
  }
}
