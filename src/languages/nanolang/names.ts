// What a name or a dotted name means.
import * as core from '../../core/build.js';
import type { Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { Node, Of } from './ast.js';
import { builtinNames, isBuiltin, isCoreBuiltin, isUnbeatable } from './builtins.js';
import { functionValue } from './calls.js';
import { translateRecord } from './literals.js';
import type { Module, ValueSymbol } from './module.js';
import { nativeNamed } from './natives.js';
import { tupleItem } from './rows.js';
import { invalid, type Translator, trusted, type Typed, type Variable } from './translator.js';
import { describe, fieldsOf, INVALID, type Type } from './types.js';

export function findVariable(translator: Translator, name: string): Variable | undefined {
  return translator.place.scope.find(name) ?? findGlobal(translator, translator.place.module, name);
}

function findGlobal(translator: Translator, module: Module, name: string): Variable | undefined {
  const symbol = module.find('globals', name);
  return symbol?.kind === 'let' ? translator.linkage.variableOf(symbol) : undefined;
}

export function readVariable(translator: Translator, span: Span, variable: Variable): Typed {
  variable.isRead = true;
  return { expr: translator.linkage.read(span, variable), type: variable.type };
}

/** A module's own functions and those that it imports by name win over every builtin. */
export function findFunction(module: Module, name: string): ValueSymbol | undefined {
  if (module.foreign) return { kind: 'foreign', name, from: module.foreign };
  const found = isCoreBuiltin(name)
    ? module.own.functions.find(name)
    : module.find('functions', name);
  if (found && !isUnbeatable(name)) return found;
  if (isBuiltin(name)) return { kind: 'native', name, isExtern: false };
  // The manual calls some of the shipped modules' externs without declaring them.
  return name.startsWith('nl_') && nativeNamed(name)
    ? { kind: 'native', name, isExtern: true }
    : undefined;
}

/** The module that the left of a dot names, if it does. */
export function qualifierOf(translator: Translator, node: Node): Module | undefined {
  if (node.kind === 'member')
    return qualifierOf(translator, node.object)?.qualifier(node.name.text);
  if (node.kind !== 'name' || findVariable(translator, node.text)) return undefined;
  return translator.place.module.qualifier(node.text);
}

/** Privacy holds only for names reached through an alias. */
export function findPublic(
  translator: Translator,
  module: Module,
  node: Of<'member'>,
): ValueSymbol | undefined {
  const { text } = node.name;
  const symbol = findFunction(module, text);
  if (symbol?.kind === 'function' && symbol.node.routine.body && !symbol.node.isPublic) {
    const message = `\`${text}\` is private to ${symbol.module.source.path}`;
    translator.fail('private', node.name, message, 'Declare it there with `pub fn`.');
  }
  return symbol;
}

export function unknownName(
  translator: Translator,
  span: Span,
  name: string,
  what: 'variable' | 'function',
  module: Module = translator.place.module,
): Typed {
  const variables = [...translator.place.scope.names(), ...module.names('globals')];
  const functions = [...module.names('functions'), ...builtinNames()];
  if (module.find('globals', name)) {
    return translator.fail('unknown-name', span, `\`${name}\` is used before it has a value`);
  }
  const hint = didYouMean(name, what === 'variable' ? variables : functions);
  return translator.fail('unknown-name', span, `There is no ${what} \`${name}\``, hint);
}

export function translateName(translator: Translator, node: Of<'name'>, hint?: Type): Typed {
  const { span, text } = node;
  const variable = findVariable(translator, text);
  if (variable) return readVariable(translator, span, variable);
  const symbol = findFunction(translator.place.module, text);
  if (symbol) return functionValue(translator, symbol, span, hint);
  return unknownName(translator, span, text, 'variable');
}

export function translateMember(translator: Translator, node: Of<'member'>, hint?: Type): Typed {
  const { span, object, name } = node;
  const member = memberOfType(translator, node, hint);
  if (member) return member;
  const module = qualifierOf(translator, object);
  if (module === undefined) return fieldOf(translator, translator.expression(object), node);
  const variable = findGlobal(translator, module, name.text);
  if (variable) return readVariable(translator, span, variable);
  const symbol = findPublic(translator, module, node);
  if (symbol) return functionValue(translator, symbol, span, hint);
  return unknownName(translator, name, name.text, 'variable', module);
}

/** `Color.Red`, or `Option.None` for a variant with no fields. */
function memberOfType(translator: Translator, node: Of<'member'>, hint?: Type): Typed | undefined {
  const { span, object, name } = node;
  let symbol;
  if (object.kind === 'name' && !findVariable(translator, object.text)) {
    symbol = translator.place.module.find('types', object.text);
  } else if (object.kind === 'member') {
    symbol = qualifierOf(translator, object.object)?.find('types', object.name.text);
  }
  if (symbol?.kind === 'data' && symbol.definition.tag) {
    const literal: Node = { kind: 'record', span, path: [name], args: [], fields: [] };
    return translateRecord(translator, literal, hint, symbol.definition);
  }
  const type = symbol?.kind === 'plain' ? symbol.type : undefined;
  if (type?.kind !== 'int' || type.enumeration === undefined) return undefined;
  const { members } = type.enumeration;
  if (members.has(name.text)) return { expr: core.literal(span, members.get(name.text)), type };
  if (qualifierOf(translator, object)) return undefined;
  const message = `${describe(type)} has no member \`${name.text}\``;
  return translator.fail('unknown-variant', name, message, didYouMean(name.text, members.keys()));
}

function fieldOf(
  translator: Translator,
  { expr, type }: Typed,
  { span, name }: Of<'member'>,
): Typed {
  if (type === INVALID) return invalid(span);
  const index = Number(name.text);
  if (type.kind === 'tuple' && index in type.parts) {
    return trusted(
      core.apply(span, tupleItem, [expr, core.literal(name, index)]),
      type.parts[index],
    );
  }
  const fields = fieldsOf(type);
  const field = fields?.get(name.text);
  if (field) return trusted(core.getField(span, expr, name.text), field);
  let hint = didYouMean(name.text, fields?.keys() ?? []);
  if (type.kind === 'data' && !fields) hint = 'Use `match` to reach the fields of a variant.';
  if (type.kind === 'foreign') hint = 'Give it a struct type first, with `let`.';
  const message = `${describe(type)} has no field \`${name.text}\``;
  return translator.fail('unknown-field', name, message, hint);
}
