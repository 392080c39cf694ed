// Calls of functions, classes, methods and the library.
import { describeMismatch, METHOD_KEYWORDS } from '../../../runtime/languages/lp/mismatch.js';
import { entryOf } from '../../../runtime/languages/lp/values.js';
import { arrange } from '../../../runtime/values/functions.js';
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import { STRING } from '../../core/types.js';
import type { Span } from '../../source/source.js';
import { type Argument, isName, type Node, type Of, type Routine } from './ast.js';
import { newObject } from './classes.js';
import * as containers from './containers.js';
import { convert, itemOf, scalarOf } from './conversions.js';
import { importOf } from './imports.js';
import { annotationOf, checkAccess } from './members.js';
import { methodRow } from './methods.js';
import { isBuiltin, nativeOf, readVariable } from './names.js';
import { type Arguments, callNative, declareNative, type Native } from './natives.js';
import * as ops from './operators.js';
import { reading } from './runtime-names.js';
import { definitionOf } from './scopes.js';
import { translateFirst, translateSearch } from './searches.js';
import type { Translator } from './translator.js';

const isSpread = ({ value }: Argument): boolean => value.kind === 'starred';
const positionalOf = (args: readonly Argument[]): Node[] =>
  args.flatMap(({ name, value }) => (name === null ? value : []));
const namedOf = (args: readonly Argument[]): Argument[] => args.filter(({ name }) => name !== null);

export function translateCall(translator: Translator, node: Of<'call'>): Expr {
  const { span, callee, args } = node;
  const special = specialForm(translator, node);
  if (special) return special;
  const native = nativeOf(translator, callee);
  const isPacked =
    native && !args.slice(0, native.restAt < 0 ? undefined : native.restAt).some(isSpread);
  if (native && isPacked)
    return callNative(
      translator.context.faults,
      span,
      native,
      nativeArguments(translator, node, native),
    );

  const isMethod =
    callee.kind === 'attribute' &&
    !importOf(translator, callee) &&
    !translator.classes.named(translator.scope, callee.object);
  if (isMethod && callee.object.kind === 'call' && isName(callee.object.callee, 'super'))
    return callSuper(translator, node, callee);
  if (isMethod && !args.some(isSpread)) return callMethod(translator, node, callee);
  checkCall(translator, node);
  return translator.noteMain(callee, callValue(translator, span, translator.value(callee), args));
}

function argumentsOf(translator: Translator, args: readonly Argument[]): Arguments {
  return {
    values: args.map(({ value }) => translator.value(value)),
    names: args.map(({ name }) => name),
  };
}

function callValue(
  translator: Translator,
  span: Span,
  callee: Expr,
  args: readonly Argument[],
): Expr {
  if (!args.some(isSpread)) {
    const { values, names } = argumentsOf(translator, args);
    return core.call(span, callee, values, ops.convention, names);
  }
  const named = namedOf(args);
  const values = translator.items(span, [
    ...positionalOf(args),
    ...named.map(({ value }) => value),
  ]);
  return core.apply(span, ops.callSpread, [
    callee,
    values,
    core.list(
      span,
      named.map(({ name }) => core.literal(span, name)),
    ),
  ]);
}

function nativeArguments(
  translator: Translator,
  { span, args }: Of<'call'>,
  { restAt }: Native,
): Arguments {
  const positional = positionalOf(args);
  if (restAt < 0 || positional.length < restAt) return argumentsOf(translator, args);
  const fixed = [
    ...positional.slice(0, restAt).map(translator.value),
    translator.items(span, positional.slice(restAt)),
  ];
  const { values, names } = argumentsOf(translator, namedOf(args));
  return { values: [...fixed, ...values], names: [...fixed.map(() => null), ...names] };
}

/** Keyword arguments as a dict, as `dict(a=1)` and `format` take them. */
function keywordsOf(translator: Translator, span: Span, args: readonly Argument[]): Expr {
  return translator.value({
    kind: 'dict',
    span,
    entries: args.map(({ name, value }) => [{ kind: 'constant', span, value: name }, value]),
  });
}

function callMethod(
  translator: Translator,
  { span, args }: Of<'call'>,
  callee: Of<'attribute'>,
): Expr {
  const name = callee.name.text;
  const object = translator.value(callee.object);
  const hasNames = namedOf(args).length > 0;
  const isBuiltIn = !translator.mayDefineMethod(name);
  checkAccess(translator, callee);
  if (hasNames && isBuiltIn && name === 'format') {
    const operands = [
      convert(object, 'str'),
      translator.items(span, positionalOf(args)),
      keywordsOf(translator, span, namedOf(args)),
    ];
    return core.apply(span, reading('fillTemplate', STRING), operands);
  }
  const { values, names } = argumentsOf(translator, args);
  const keywords = entryOf(METHOD_KEYWORDS, name);
  if (hasNames && isBuiltIn && keywords) {
    const native = declareNative(
      '',
      `${name}(self, ${keywords.join('?, ')}?) -> val`,
      methodRow(name),
    );
    return callNative(translator.context.faults, span, native, {
      values: [object, ...values],
      names: [null, ...names],
    });
  }
  const type =
    name === 'append' || name === 'insert'
      ? scalarOf(itemOf(annotationOf(translator, callee.object)))
      : undefined;
  return core.invoke(span, {
    object,
    name,
    args: values.map((value, at) => (at === values.length - 1 ? convert(value, type) : value)),
    names,
    convention: ops.convention,
    lookup: 'lookUpMethod',
    builtin: hasNames ? undefined : methodRow(name),
  });
}

function callSuper(
  translator: Translator,
  { span, args }: Of<'call'>,
  { name }: Of<'attribute'>,
): Expr {
  const { owner, self } = translator.scope;
  const method = owner?.base?.methods.get(name.text);
  if (owner && self && method) {
    const receiver: Argument = {
      name: null,
      value: { kind: 'name', span, text: self.binding.name },
    };
    return callValue(translator, span, core.read(span, method.binding), [receiver, ...args]);
  }
  if (owner && self && name.text === '__init__') {
    const given = core.apply(span, containers.tuple, [translator.items(span, positionalOf(args))]);
    return owner.isException
      ? core.setField(span, readVariable(span, self), 'args', given, containers.setAttribute)
      : core.block(span, [given, core.nil(span)]);
  }
  const message =
    owner && self
      ? `No base class has a method \`${name.text}\``
      : '`super()` must be inside a method';
  translator.context.faults.error('misplaced', span, message);
  return core.nil(span);
}

/** The calls whose arguments are looked at, and not only evaluated. */
function specialForm(translator: Translator, node: Of<'call'>): Expr | undefined {
  const { span, callee, args } = node;
  const [first, second] = args.map(({ value }) => value);
  const { module, member } = importOf(translator, callee) ?? {};
  if (module === 'thread' && member === 'spawn') return spawn(translator, node);
  if (module === 'memory' && member === 'cast') return cast(translator, node);
  const isGenerated = first?.kind === 'comprehension' && first.form === 'generator';
  if (isGenerated && args.length <= 2 && isBuiltin(translator, callee, 'next'))
    return translateFirst(translator, first, second);
  if (isGenerated && args.length === 1) {
    if (isBuiltin(translator, callee, 'any')) return translateSearch(translator, first, true);
    if (isBuiltin(translator, callee, 'all')) return translateSearch(translator, first, false);
  }
  if (args.length > 0 && positionalOf(args).length === 0 && isBuiltin(translator, callee, 'dict'))
    return keywordsOf(translator, span, args);
  const tested =
    args.length === 2 &&
    isBuiltin(translator, callee, 'isinstance') &&
    translator.classes.named(translator.scope, second);
  return tested
    ? core.apply(span, ops.typeTest(tested.node.name.text), [translator.value(first)])
    : undefined;
}

function spawn(translator: Translator, { span, args }: Of<'call'>): Expr {
  const refuse = (message: string): void =>
    translator.context.faults.error('arguments', span, `\`thread.spawn\` ${message}`);
  const worker = args[0]?.value;
  const definition =
    worker?.kind === 'name' ? definitionOf(translator.scope.find(worker.text)) : undefined;
  translator.libraryUses.set('thread.spawn', span);
  if (definition?.kind !== 'def') refuse('needs the name of a function defined with `def`');
  else if (/^(str|float|f32)$/.test(scalarOf(definition.routine.result) ?? ''))
    refuse('needs a worker that returns an int or nothing');
  else if (args.some(isSpread) || namedOf(args).length > 0) refuse('takes plain arguments only');
  else {
    const mismatch = mismatchOf(definition.name.text, definition.routine, args.slice(1));
    if (mismatch) refuse(`cannot call its worker: ${mismatch}`);
    else return core.apply(span, ops.spawn, argumentsOf(translator, args).values);
  }
  return core.nil(span);
}

function cast(translator: Translator, { span, args }: Of<'call'>): Expr {
  const target =
    args.length === 2 ? translator.classes.named(translator.scope, args[1].value) : undefined;
  if (target === undefined) {
    translator.context.faults.error('arguments', span, '`memory.cast` takes a pointer and a class');
    return core.nil(span);
  }
  const name = target.node.name.text;
  const make = core.func(args[1].value.span, {
    name,
    params: [],
    body: newObject(translator, span, target),
  });
  return core.apply(span, ops.cast, [
    translator.value(args[0].value),
    core.literal(span, name),
    make,
  ]);
}

function mismatchOf(
  name: string,
  { params, rest }: Routine,
  args: readonly Argument[],
): string | undefined {
  const required = params.findLastIndex((param) => !param.default) + 1;
  const signature = {
    name,
    params: params.map((param) => param.name.text),
    required,
    rest: !!rest,
  };
  const order = arrange(
    signature,
    args,
    args.map((arg) => arg.name),
  );
  return Array.isArray(order) ? undefined : describeMismatch(signature, args.length, order);
}

function checkCall({ scope, context }: Translator, { span, callee, args }: Of<'call'>): void {
  if (context.purpose !== 'check' || callee.kind !== 'name' || args.some(isSpread)) return;
  const definition = definitionOf(scope.find(callee.text));
  const mismatch = definition?.kind === 'def' && mismatchOf(callee.text, definition.routine, args);
  if (mismatch) context.faults.warning('arguments', span, mismatch);
}
