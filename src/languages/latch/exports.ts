// What a built module offers to JavaScript and to other languages.
import type { Outline } from '../../../runtime/values/outline.js';
import * as core from '../../core/build.js';
import type { Export } from '../../core/tree.js';
import type { Of } from './ast.js';
import type { BlockScope } from './scopes.js';

const OUTLINES: Readonly<Record<string, Outline | undefined>> = {
  int: 'int',
  float: 'float',
  bool: 'bool',
  string: 'string',
  list: { list: 'any' },
  dict: { table: 'any' },
};

/** Functions, `const`s and names in capitals are public, unless they start with `_`. */
export function exportsOf(globals: BlockScope): Export[] {
  return [...globals.entries].flatMap(([name, { binding, declaration }]) => {
    if (name.startsWith('_') || !declaration || !isPublic(declaration)) return [];
    const value = core.read(declaration.name.span, binding);
    return { name, value, outline: outlineOf(declaration) };
  });
}

function isPublic(node: Of<'declare' | 'function'>): boolean {
  if (node.kind === 'function' || node.isConstant || node.value.kind === 'lambda') return true;
  return /^[A-Z][A-Z\d_]*$/.test(node.name.text);
}

function outlineOf(node: Of<'declare' | 'function'>): Outline | undefined {
  const holder = node.kind === 'function' ? node : node.value;
  if (!('routine' in holder)) return undefined;
  const { params, result = '' } = holder.routine;
  return {
    params: params.map(({ name, type = '' }, index) => ({
      name: name.text,
      type: OUTLINES[type] ?? 'any',
      isOptional: params.slice(index).every((param) => param.default !== undefined),
    })),
    result: OUTLINES[result] ?? 'any',
  };
}
