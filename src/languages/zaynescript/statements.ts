// Statements as Core. Those that only the top level may hold are in modules.ts.
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Declare, Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import type { Initialiser, Of, Statement } from './ast.js';
import { defineVariable } from './names.js';
import type { Translator } from './translator.js';

export function translateAll(translator: Translator, span: Span, body: readonly Statement[]): Expr {
  return core.block(
    span,
    body.map((node) => translateStatement(translator, node)),
  );
}

export function translateStatement(translator: Translator, node: Statement): Expr {
  const { span } = node;
  const { loop, isInFunction, returnsSelf, self } = translator.setting;
  switch (node.kind) {
    case 'expression':
      return translator.effect(node.value);
    case 'declare':
      return declaration(translator, node);
    case 'block':
      return translator.within({}, () => translateAll(translator, span, node.body));
    case 'if':
      return branches(translator, node);
    case 'loop':
      return translator.within({}, () => repetition(translator, node));
    case 'switch':
      return translator.selection(span, node.choices, (body) => nested(translator, body));
    case 'try':
      return attempt(translator, node);
    case 'return': {
      if (!isInFunction) return translator.misplaced(span, '`return` must be inside a function');
      const value = node.value ? translator.value(node.value) : core.nil(span);
      if (!(returnsSelf && self)) return core.returns(span, value);
      return core.block(span, [value, core.returns(span, core.read(span, self))]);
    }
    case 'break':
    case 'continue':
      if (!loop) return translator.misplaced(span, `\`${node.kind}\` must be inside a loop`);
      return node.kind === 'break' ? core.breakTo(span, loop) : core.continueTo(span, loop);
    default: {
      const hint =
        node.kind === 'fn' ? `Write \`const ${node.name.text} = fn(…) { … };\`.` : undefined;
      if (node.kind !== 'import') defineVariable(translator, node.name);
      return translator.misplaced(span, `\`${node.kind}\` is only for the top level`, hint);
    }
  }
}

/** The body of a branch or a loop. Even without braces, it is a scope. */
function nested(translator: Translator, body: Statement): Expr {
  return translator.within({}, () => translateStatement(translator, body));
}

function declaration(translator: Translator, { span, word, variables }: Of<'declare'>): Expr {
  const isTopLevel = translator.scope.parent === undefined;
  if (word === 'var' && !isTopLevel) {
    translator.misplaced(span, '`var` is only for the top level', 'Write `local`.');
  } else if (word === 'local' && isTopLevel) {
    translator.misplaced(span, '`local` must be inside a function or a block', 'Write `var`.');
  }
  const declarations = variables.map(({ name, value }, at) => {
    const initial = value ? translator.value(value) : core.nil(name.span);
    const isNumber = value && translator.isNumber(value);
    const details = word === 'const' ? ({ word, isConstant: true, isNumber } as const) : {};
    return core.declare(
      at === 0 ? span : name.span,
      defineVariable(translator, name, details),
      initial,
    );
  });
  return core.block(span, declarations);
}

function initialise(translator: Translator, { name, value }: Initialiser): Expr {
  if (name === undefined) return translator.effect(value);
  const initial = translator.value(value);
  return core.declare(name.span, defineVariable(translator, name), initial);
}

function branches(translator: Translator, node: Of<'if'>): Expr {
  const arms = node.arms.map(({ span, init, test, body }) =>
    translator.within({}, () => ({
      span,
      init: init && initialise(translator, init),
      test: translator.condition(test),
      body: nested(translator, body),
    })),
  );
  const chain = arms.reduceRight(
    (otherwise, { span, init, test, body }): Expr => {
      const branch = core.branch(span, test, body, otherwise);
      return init ? core.block(span, [init, branch]) : branch;
    },
    node.otherwise && nested(translator, node.otherwise),
  );
  return chain as Expr;
}

function repetition(translator: Translator, node: Of<'loop'>): Expr {
  const { span, testsLast, update } = node;
  const label = new Label();
  const first = node.init && initialise(translator, node.init);
  const isEndless = node.test?.kind === 'constant' && node.test.value === true;
  const loop = core.loop(span, {
    label,
    init: node.init?.name && (first as Declare),
    test: node.test && !isEndless ? translator.condition(node.test) : undefined,
    testsLast: testsLast && !isEndless,
    // With a jump in it, the update would move into the body, and share that turn's variable.
    update: update && translator.within({ toCatch: undefined }, () => translator.effect(update)),
    body: translator.within({ loop: label }, () => translateStatement(translator, node.body)),
  });
  return first && !loop.init ? core.block(span, [first, loop]) : loop;
}

function attempt(translator: Translator, { span, name, handler, ...node }: Of<'try'>): Expr {
  let failed: Label | undefined;
  const toCatch = (): Label => (failed ??= new Label('failed'));
  const body = translator.within({ toCatch }, () => translateStatement(translator, node.body));
  const rescue = translator.within({}, () => ({
    binding: defineVariable(translator, name),
    body: translateAll(translator, span, handler),
  }));
  if (failed === undefined) return core.attempt(span, body, { rescue });
  return core.escapable(span, 'attempt', (done) => {
    const binding = new Binding('error');
    const tried = core.attempt(span, core.block(span, [body, core.breakTo(span, done)]), {
      rescue: { binding, body: core.read(span, binding) },
    });
    const error = core.block(span, [tried], failed);
    return core.block(span, [core.declare(name.span, rescue.binding, error), rescue.body]);
  });
}
