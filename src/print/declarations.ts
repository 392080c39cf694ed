// TypeScript declarations for a module's exports, from annotations and then from inference.
import type { FunctionOutline, Outline } from '../../runtime/values/outline.js';
import type { Analysis } from '../analyse/analysis.js';
import { type HeapObject, objectsOf } from '../analyse/heap.js';
import { signatureOf } from '../core/signature.js';
import type { Func } from '../core/tree.js';
import * as types from '../core/types.js';
import { isIdentifier } from '../lower/js.js';
import { toIdentifier } from '../lower/rename.js';

const PLAIN = {
  any: 'any',
  nil: 'null',
  bool: 'boolean',
  int: 'number | bigint',
  float: 'number',
  number: 'number',
  string: 'string',
};
const BUILT_IN_TYPES =
  /^(any|unknown|never|number|bigint|boolean|string|symbol|object|Promise|Record|Array)$/;
const MAX_DEPTH = 4;

export function printDeclarations(analysis: Analysis): string {
  const { exports = [], outlines = {} } = analysis.program;
  const named = (name: string): string => toIdentifier(name).replace(BUILT_IN_TYPES, '$&$');
  const text = (outline: Outline): string =>
    describe(outline, (name) => (Object.hasOwn(outlines, name) ? named(name) : 'any'));
  const lines = Object.entries(outlines).map(
    ([name, outline]) => `export type ${named(name)} = ${text(outline)};`,
  );
  const renamed: string[] = [];
  for (const { name, value, outline: declared } of exports) {
    if (value === undefined) continue;
    const outline = merge(declared, outlineOf(analysis, analysis.typeOf(value), 0));
    const local = toIdentifier(name) === name ? name : `${toIdentifier(name)}$${renamed.length}`;
    const keyword = local === name ? 'export declare' : 'declare';
    if (local !== name)
      renamed.push(`${local} as ${isIdentifier(name) ? name : JSON.stringify(name)}`);
    const isFunction = typeof outline === 'object' && 'params' in outline;
    lines.push(
      isFunction
        ? `${keyword} function ${local}${describeCall(outline, text, ':')};`
        : `${keyword} const ${local}: ${text(outline)};`,
    );
  }
  return [...lines, `export {${renamed.length > 0 ? ` ${renamed.join(', ')} ` : ''}};`, ''].join(
    '\n',
  );
}

/** What was declared, with inference filling in what was left open. */
function merge(declared: Outline | undefined, inferred: Outline): Outline {
  if (declared === undefined || declared === 'any') return inferred;
  if (typeof declared === 'string' || typeof inferred === 'string') return declared;
  if (!('params' in declared && 'params' in inferred)) return declared;
  return { ...declared, result: merge(declared.result, inferred.result) };
}

function outlineOf(analysis: Analysis, type: types.Type, depth: number): Outline {
  const { kinds, opaque } = type;
  if (kinds === 0 || kinds & types.OTHER || opaque & ~types.LIST || depth > MAX_DEPTH) return 'any';
  const choices: Outline[] = objectsOf(types.only(type, types.TRACKED)).map((object) =>
    outlineOfObject(analysis, object, depth + 1),
  );
  if (opaque) choices.push({ list: 'any' });
  const isDouble = types.isSafe(type) || analysis.program.hasOnlyDoubles;
  if (kinds & types.INT) choices.push(isDouble ? 'number' : 'int');
  if (kinds & types.FLOAT && !(kinds & types.INT)) choices.push('float');
  if (kinds & types.STRING) choices.push('string');
  if (kinds & types.BOOL) choices.push('bool');
  if (kinds & types.NIL) choices.push('nil');
  return choices.includes('any') ? 'any' : choices.length === 1 ? choices[0] : { oneOf: choices };
}

function outlineOfObject(analysis: Analysis, object: HeapObject, depth: number): Outline {
  const inner = (type: types.Type): Outline => outlineOf(analysis, type, depth);
  if (object.func) return outlineOfFunction(object.func, inner(analysis.resultOf(object.func)));
  if (object.kind === types.LIST) return { list: inner(object.items.type) };
  const isFixed = object.kind === types.TABLE && object.shape && object.reshaped.type.kinds === 0;
  if (isFixed) return { fields: [...object.slots].map(([name, { type }]) => [name, inner(type)]) };
  const hasTextKeys = object.kind === types.TABLE && (object.keys.type.kinds & ~types.STRING) === 0;
  return hasTextKeys ? { table: inner(analysis.inference.heap.items(object.type)) } : 'any';
}

function outlineOfFunction(func: Func, result: Outline): FunctionOutline {
  const { params, required, rest } = signatureOf(func);
  const described = params.map((name, index) => ({
    name,
    type: 'any' as const,
    isOptional: index >= required,
  }));
  return { params: described, rest: rest ? 'any' : undefined, result };
}

function describe(outline: Outline, named: (name: string) => string): string {
  const text = (inner: Outline): string => describe(inner, named);
  if (typeof outline === 'string') return PLAIN[outline];
  if ('named' in outline) return named(outline.named);
  if ('constant' in outline) return JSON.stringify(outline.constant);
  if ('list' in outline) return `Array<${text(outline.list)}>`;
  if ('tuple' in outline) return `[${outline.tuple.map(text).join(', ')}]`;
  if ('table' in outline) return `{ [key: string]: ${text(outline.table)} }`;
  if ('oneOf' in outline) return [...new Set(outline.oneOf.map(text))].join(' | ') || 'never';
  if ('params' in outline) return `(${describeCall(outline, text, ' =>')})`;
  const fields = outline.fields.map(
    ([name, type]) => `${isIdentifier(name) ? name : JSON.stringify(name)}: ${text(type)}`,
  );
  return `{ ${fields.join('; ')} }`;
}

function describeCall(
  outline: FunctionOutline,
  text: (outline: Outline) => string,
  arrow: string,
): string {
  const seen = new Set<string>();
  const params = outline.params.map(({ name, type, isOptional }, index) => {
    const plain = toIdentifier(name);
    const unique = seen.has(plain) ? `${plain}${index}` : plain;
    seen.add(unique);
    return `${unique}${isOptional ? '?' : ''}: ${text(type)}`;
  });
  if (outline.rest) params.push(`...rest$: Array<${text(outline.rest)}>`);
  return `(${params.join(', ')})${arrow} ${outline.isLater ? `Promise<${text(outline.result)}>` : text(outline.result)}`;
}
