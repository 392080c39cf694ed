// Checks the declarations that the program itself may never reach.
import type { Item } from './ast.js';
import { isCoreBuiltin, isUnbeatable } from './builtins.js';
import { TypeReader, typeVariablesOf } from './definitions.js';
import type { Module } from './module.js';
import type { Translator } from './translator.js';
import { INVALID } from './types.js';

export function checkDeclarations(
  { context, linkage }: Translator,
  module: Module,
  items: readonly Item[],
): void {
  const { faults } = context;
  const unknown = (names: readonly string[]): Map<string, typeof INVALID> =>
    new Map(names.map((name) => [name, INVALID]));
  for (const node of items) {
    if (node.kind === 'struct' || node.kind === 'union') {
      const reader = new TypeReader(module, faults, unknown(node.params.map(({ text }) => text)));
      for (const { fields } of node.kind === 'union' ? node.variants : [node])
        reader.fields(fields);
    }
    if (node.kind !== 'function' || node.routine.body === undefined) continue;
    const { name, routine } = node;
    if (isCoreBuiltin(name.text)) {
      faults.error(
        'builtin-name',
        name,
        `\`${name.text}\` is a builtin function`,
        'Choose another name.',
      );
    }
    if (isUnbeatable(name.text)) {
      faults.warning('builtin-name', name, `Calls of \`${name.text}\` go to the builtin, not here`);
    }
    if (linkage.isTranslated(node)) continue;
    // Of a generic function that is never called, only what does not depend on its types is checked.
    const typeArguments = unknown(typeVariablesOf(routine, module));
    linkage.functionOf({ kind: 'function', node, module }, typeArguments);
  }
}
