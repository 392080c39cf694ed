// What a name means: a variable, then an import, then a builtin, and failing those a compile error.
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { Name, Node } from './ast.js';
import { BUILTINS } from './builtins.js';
import { convert, scalarOf } from './conversions.js';
import { type Import, importOf, SPECIAL_FORMS } from './imports.js';
import { membersOf, MODULE_NAMES } from './modules.js';
import { type Native, nativeValue } from './natives.js';
import { reading } from './runtime-names.js';
import type { Variable } from './scopes.js';
import type { Translator } from './translator.js';

export function readName(translator: Translator, name: Name): Expr {
  const { text, span } = name;
  const { scope, context } = translator;
  const variable = scope.find(text);
  if (variable) return readVariable(span, variable);
  const builtin = BUILTINS.get(text);
  if (builtin) return nativeValue(span, builtin);
  if (text === '__name__') return core.literal(span, '__main__');
  // In the REPL, a function may use what a later entry defines.
  if (translator.isOpen && scope.parent) return readVariable(span, scope.top.define(name));
  const hint = MODULE_NAMES.includes(text)
    ? `Add \`import ${text}\`.`
    : didYouMean(text, [...scope.names(), ...BUILTINS.keys()]);
  context.faults.error('unknown-name', span, `Nothing is called \`${text}\``, hint);
  return core.nil(span);
}

export function readVariable(span: Span, { binding, isParameter }: Variable): Expr {
  const unset = isParameter
    ? undefined
    : core.apply(span, reading('unassigned', 0), [core.literal(span, binding.name)]);
  return core.read(span, binding, unset);
}

export function assignName(translator: Translator, name: Name, span: Span, value: Expr): Expr {
  const { binding, annotation } = translator.scope.find(name.text) ?? translator.scope.define(name);
  return core.assign(span, binding, convert(value, scalarOf(annotation)));
}

export function readImport(translator: Translator, span: Span, entry: Import): Expr {
  const { module, member } = entry;
  if (typeof module !== 'string')
    return member === undefined ? module.all(span) : module.get(span, member);
  const native = nativeOfImport(translator, span, entry);
  if (native) return nativeValue(span, native);
  const [name, use] =
    member === undefined
      ? [module, 'Name one of its members.']
      : [`${module}.${member}`, 'Call it.'];
  if (member === undefined || SPECIAL_FORMS.includes(name))
    translator.context.faults.error('misplaced', span, `\`${name}\` is not a value`, use);
  return core.nil(span);
}

function nativeOfImport(
  translator: Translator,
  span: Span,
  { module, member }: Import,
): Native | undefined {
  if (typeof module !== 'string' || member === undefined) return undefined;
  translator.libraryUses.set(`${module}.${member}`, span);
  return membersOf(module).get(member);
}

/** The library function that a callee stands for. */
export function nativeOf(translator: Translator, callee: Node): Native | undefined {
  const entry = importOf(translator, callee);
  if (entry) return nativeOfImport(translator, callee.span, entry);
  if (callee.kind !== 'name' || !BUILTINS.has(callee.text)) return undefined;
  const variable = translator.scope.find(callee.text);
  return variable && mayHoldFunction(variable) ? undefined : BUILTINS.get(callee.text);
}

/** After `max = 0`, as in C's namespace of functions, `max(a, b)` still reaches the builtin. */
function mayHoldFunction({ isParameter, annotation, writes }: Variable): boolean {
  if (scalarOf(annotation)) return false;
  return (
    !!isParameter ||
    writes.some((node) =>
      node.kind === 'assign'
        ? /^(lambda|name|attribute)$/.test(node.value?.kind ?? '')
        : node.kind !== 'update',
    )
  );
}

export function isBuiltin(translator: Translator, node: Node, name: string): boolean {
  return (
    node.kind === 'name' && node.text === name && nativeOf(translator, node) === BUILTINS.get(name)
  );
}
