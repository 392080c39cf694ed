// Statements, but for assignments, loops and definitions, which have files of their own.
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { not } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { store, translateAssignment, translateDeletion, translateUpdate } from './assignments.js';
import type { Case, Node, Of, Statement } from './ast.js';
import { translateClass } from './classes.js';
import { convert } from './conversions.js';
import { type Definition, translateDefinition } from './functions.js';
import { translateLoop } from './loops.js';
import { assignName } from './names.js';
import * as ops from './operators.js';
import type { Translator } from './translator.js';

export function translateStatement(translator: Translator, node: Statement): Expr {
  const { span } = node;
  switch (node.kind) {
    case 'expression':
      return translator.value(node.value);
    case 'assign':
      return translateAssignment(translator, node);
    case 'update':
      return translateUpdate(translator, node);
    case 'delete':
      return core.block(
        span,
        node.targets.map((target) => translateDeletion(translator, target)),
      );
    case 'if': {
      const arms = node.arms.map(({ test, body }) => ({
        test: translator.condition(test),
        body: translator.body(span, body),
      }));
      return core.firstOf(span, arms, node.otherwise && translator.body(span, node.otherwise));
    }
    case 'while':
    case 'for':
      return translateLoop(translator, node);
    case 'match':
      return core.withValue(translator.value(node.subject), 'subject', (subject) =>
        core.firstOf(
          span,
          node.cases.map((arm) => ({
            test: matches(translator, arm, subject),
            body: translator.body(span, arm.body),
          })),
        ),
      );
    case 'try':
      return translateTry(translator, node);
    case 'with':
      return translateWith(translator, node);
    case 'def':
    case 'class': {
      const { defaults, functions, installs } = define(translator, node, false);
      return core.block(span, [...defaults, ...functions, ...installs]);
    }
    case 'jump':
      return translateJump(translator, node);
    case 'assert': {
      const message = node.message
        ? convert(translator.value(node.message), 'str')
        : core.literal(span, 'assertion failed');
      const failure = core.raise(
        span,
        core.apply(span, ops.newError, [core.literal(span, 'AssertionError'), message]),
      );
      return core.branch(span, core.apply(span, not, [translator.condition(node.test)]), failure);
    }
    case 'outer':
      for (const name of node.names)
        if (!translator.scope.parent?.find(name.text) && node.word === 'nonlocal') {
          translator.context.faults.error(
            'unknown-name',
            name.span,
            `No enclosing function has a variable \`${name.text}\``,
          );
        }
      return core.nil(span);
    case 'import':
      return core.nil(span);
  }
}

export function define(
  translator: Translator,
  node: Of<'def' | 'class'>,
  isHoisted: boolean,
): Definition {
  const variable = translator.scope.find(node.name.text);
  if (variable) variable.definition = node;
  return node.kind === 'def'
    ? translateDefinition(translator, node, isHoisted)
    : translateClass(translator, node);
}

function matches(translator: Translator, { patterns, guard }: Case, subject: () => Expr): Expr {
  const test = patterns
    .map((pattern) => matchesOne(translator, pattern, subject))
    .reduce((a, b) => core.or(b.span, a, b));
  return guard ? core.and(guard.span, test, translator.condition(guard)) : test;
}

function matchesOne(translator: Translator, pattern: Node, subject: () => Expr): Expr {
  const { span } = pattern;
  if (pattern.kind !== 'name' || (pattern.text !== '_' && isDefined(translator, pattern))) {
    return core.apply(span, ops.COMPARISONS['=='], [subject(), translator.value(pattern)]);
  }
  if (pattern.text === '_') return core.literal(span, true);
  translator.scope.define(pattern);
  return core.block(span, [
    assignName(translator, pattern, span, subject()),
    core.literal(span, true),
  ]);
}

/** A name that only other cases capture, or that is assigned further on, captures again. */
function isDefined({ scope }: Translator, { text, span }: Of<'name'>): boolean {
  const variable = scope.find(text);
  if (variable === undefined || variable.isParameter) return variable !== undefined;
  return variable.writes.some(
    (write) =>
      variable.scope !== scope ||
      write.span.source !== span.source ||
      write.span.start < span.start,
  );
}

function translateTry(translator: Translator, node: Of<'try'>): Expr {
  const { span, handlers, otherwise, ensure } = node;
  let body = translator.body(span, node.body);
  if (handlers.length > 0) {
    const rescue = translateHandlers(translator, node);
    const guarded = body;
    body = !otherwise
      ? core.attempt(span, guarded, { rescue })
      : core.escapable(span, 'attempt', (done) => {
          const handled = {
            ...rescue,
            body: core.block(span, [rescue.body, core.breakTo(span, done)]),
          };
          return core.block(span, [
            core.attempt(span, guarded, { rescue: handled }),
            translator.body(span, otherwise),
          ]);
        });
  }
  return ensure ? core.attempt(span, body, { ensure: translator.body(span, ensure) }) : body;
}

/** A lone clause catches everything. Several are tried in turn, by the names of their types. */
function translateHandlers(
  translator: Translator,
  { span, handlers }: Of<'try'>,
): { binding: Binding; body: Expr } {
  const { scope } = translator;
  const [binding, outer] = [new Binding('error'), scope.handled];
  const error = (at: Span): Expr => core.read(at, binding);
  scope.handled = binding;
  const arms = handlers.map(({ span: at, types, name, body }) => {
    const tests =
      handlers.length === 1
        ? []
        : types.map((type): Expr => core.apply(at, ops.typeTest(type), [error(at)]));
    const bound = name
      ? [assignName(translator, name, at, core.apply(at, ops.errorValue, [error(at)]))]
      : [];
    return { tests, body: core.block(at, [...bound, translator.body(at, body)]) };
  });
  scope.handled = outer;
  const body = arms.reduceRight<Expr>(
    (rest, arm) =>
      arm.tests.length === 0
        ? arm.body
        : core.branch(
            span,
            arm.tests.reduce((a, b) => core.or(span, a, b)),
            arm.body,
            rest,
          ),
    core.raise(span, error(span)),
  );
  return { binding, body };
}

function translateWith(translator: Translator, { span, resource, target, body }: Of<'with'>): Expr {
  return core.withValue(translator.value(resource), 'resource', (get) => {
    const [error, isOpen] = [new Binding('error'), new Binding('isOpen')];
    const entered = core.apply(span, ops.enterContext, [get()]);
    const start = target ? store(translator, span, target, entered) : entered;
    const isHandled = core.apply(span, ops.leaveContext, [get(), core.read(span, error)]);
    const handler = core.block(span, [
      core.assign(span, isOpen, core.literal(span, false)),
      core.branch(
        span,
        core.apply(span, not, [isHandled]),
        core.raise(span, core.read(span, error)),
      ),
    ]);
    const ensure = core.branch(
      span,
      core.read(span, isOpen),
      core.apply(span, ops.leaveContext, [get()]),
    );
    return core.block(span, [
      start,
      core.declare(span, isOpen, core.literal(span, true)),
      core.attempt(span, translator.body(span, body), {
        rescue: { binding: error, body: handler },
        ensure,
      }),
    ]);
  });
}

function translateJump(translator: Translator, { span, word, value }: Of<'jump'>): Expr {
  const { loop, leave } = translator.scope;
  if (word === 'pass') return core.nil(span);
  if (word === 'raise') return core.raise(span, errorOf(translator, span, value));
  if (word === 'return' && leave)
    return leave(span, value ? translator.value(value) : core.nil(span));
  if (word === 'break' && loop) return core.breakTo(span, loop.exit);
  if (word === 'continue' && loop) return core.continueTo(span, loop.next);
  translator.context.faults.error(
    'misplaced',
    span,
    `\`${word}\` must be inside a ${word === 'return' ? 'function' : 'loop'}`,
  );
  return core.nil(span);
}

function errorOf(translator: Translator, span: Span, value: Node | undefined): Expr {
  const { handled } = translator.scope;
  if (value === undefined && handled) return core.read(span, handled);
  return core.apply(span, ops.toError, [
    value ? translator.value(value) : core.literal(span, 'Exception raised'),
  ]);
}
