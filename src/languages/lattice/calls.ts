// Calls of functions and builtins.
import * as core from '../../core/build.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import type { Expr } from '../../core/tree.js';
import { STRING, TABLE } from '../../core/types.js';
import type { Span } from '../../source/source.js';
import { type Node, type Of, plainText, type Routine } from './ast.js';
import { moduleMember, translateRequire } from './imports.js';
import { builtinNamed, readsDeeply } from './library.js';
import * as ops from './operators.js';
import { builtinCalledBy, variableOf } from './paths.js';
import { phaseOf } from './phases.js';
import { nearest, variantShape } from './shapes.js';
import { isWorthOffering, offering, passing } from './sharing.js';
import type { Translator } from './translator.js';
import type { Variable } from './variables.js';

export function translateCall(translator: Translator, node: Of<'call'>): Expr {
  const { span, callee, args } = node;
  if (node.meaning) return translator.value(node.meaning);
  const variable = variableOf(callee);
  const builtin = builtinCalledBy(node);
  const required = builtin === 'require' ? translateRequire(translator, node) : undefined;
  if (required) return required;
  const called = builtin === undefined ? undefined : callBuiltin(translator, span, builtin, args);
  return called ?? callValue(translator, span, translator.value(callee), args, variable?.routines);
}

function callBuiltin(
  translator: Translator,
  span: Span,
  name: string,
  args: readonly Node[],
): Expr | undefined {
  const builtin = builtinNamed(name, translator.survey.isOpen);
  if (builtin === undefined) return undefined;
  if (name === 'clone' && args.length === 1) return translator.kept(args[0]);
  if (name === 'phase_of' && args.length === 1) return phaseOf(translator.value(args[0]));
  let row = builtin.fast?.[0] === args.length ? builtin.fast[1] : builtin.row;
  if (name === 'repr' && !translator.survey.hasField('repr')) row = ops.reading('repr', STRING);
  if (name === 'require_ext') row = extensionRow(plainText(args[0]));
  const hasBoxes = translator.survey.tags.pool.tagging !== undefined;
  const unboxed = (value: Expr): Expr =>
    hasBoxes && readsDeeply(name) ? core.apply(span, ops.opaque('stripped'), [value]) : value;
  const call = passing(translator, span, args, [], (values) =>
    core.apply(span, row, values.map(unboxed)),
  );
  return hasBoxes && name === 'require_ext'
    ? core.apply(span, ops.opaque('unboxingAll', TABLE), [call])
    : call;
}

/** A name that is only known at run time may be any extension. */
function extensionRow(name: string | undefined): Intrinsic {
  const row = ops.opaque('requireExt', TABLE);
  if (name === 'sqlite') return { ...row, needs: 'better-sqlite3' };
  const extension = name ? `the extension ${name}` : 'any C extension that it asks for';
  return {
    ...row,
    needs: name === undefined ? ['better-sqlite3', 'koffi'] : 'koffi',
    systemNeeds: [`${extension}, and a C compiler to load it`],
  };
}

/** @param routines The functions that the callee may be, as far as is known. */
function callValue(
  translator: Translator,
  span: Span,
  callee: Expr,
  args: readonly Node[],
  routines: readonly Routine[] = [],
): Expr {
  const owned = routines[0]?.params.map(({ name }) => name.variable?.arrivesOwned) ?? [];
  const isKnown = routines[0]?.isDirect || owned.includes(true);
  const offered = args.map((arg) => !isKnown && isWorthOffering(translator, arg));
  if (!offered.includes(true))
    return passing(translator, span, args, owned, (values) =>
      core.call(span, callee, values, ops.convention),
    );
  return core.withValue(callee, 'callee', (get) =>
    passing(translator, span, args, offered, (values) =>
      offering(
        values,
        offered,
        (value) => core.apply(span, ops.offer, [value, get()]),
        (given) => core.call(span, get(), given, ops.convention),
      ),
    ),
  );
}

export function translateScoped(
  translator: Translator,
  { span, owner, name, args }: Of<'scoped'>,
): Expr {
  const { survey } = translator;
  const candidates =
    survey.methods.get(name)?.filter((candidate) => candidate.owner === owner) ?? [];
  const method = nearest(candidates, ({ routine }) => routine.span, span);
  if (method && !args) return core.read(span, method.binding);
  if (method && args)
    return callValue(translator, span, core.read(span, method.binding), args, [method.routine]);
  const builtin = callBuiltin(translator, span, `${owner}::${name}`, args ?? []);
  if (builtin) return builtin;
  if (survey.isOpen && args && !survey.enums.has(owner)) {
    const late = core.apply(
      span,
      ops.opaque('lateFunction'),
      [owner, name].map((text) => core.literal(span, text)),
    );
    return callValue(translator, span, late, args);
  }
  if (!survey.enums.has(owner))
    return translator.failure(span, `undefined variable '${owner}::${name}'`);
  const shape = variantShape(translator, span, owner, name, args?.length ?? 0);
  return core.create(span, shape, args?.map((arg) => translator.kept(arg)) ?? []);
}

export function callMember(
  translator: Translator,
  { span, name, args }: Of<'method'>,
  member: Variable,
): Expr {
  const called =
    member.builtin === undefined ? undefined : callBuiltin(translator, span, member.builtin, args);
  return (
    called ??
    callValue(translator, span, moduleMember(translator, span, member, name), args, member.routines)
  );
}
