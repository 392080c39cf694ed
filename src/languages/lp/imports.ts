// Imports are settled as the program is compiled: a module is a table of rows, never a value.
import type { ForeignModule } from '../../program/front-end.js';
import { didYouMean } from '../../source/suggest.js';
import { type Body, type Name, type Node, type Of, statementsIn } from './ast.js';
import { membersOf, MODULE_NAMES } from './modules.js';
import type { Translator } from './translator.js';

/** A module, or one of its members. */
export interface Import {
  readonly module: string | ForeignModule;
  readonly member?: string;
}

/** The members that take something other than values, and so have no signature. */
export const SPECIAL_FORMS = ['thread.spawn', 'memory.cast'];

/** Gives the current scope the names that a body imports. */
export function collectImports(translator: Translator, body: Body): void {
  const { imports } = translator.scope;
  for (const node of statementsIn(body)) {
    if (node.kind !== 'import') continue;
    const module = moduleOf(translator, node);
    if (module === undefined) continue;
    if (node.members === undefined) {
      // `import os.path` binds `os`.
      const named = typeof module === 'string' && !node.alias ? module.split('.')[0] : module;
      imports.set(node.alias?.text ?? (typeof named === 'string' ? named : named.name), {
        module: named,
      });
    }
    for (const { name, alias } of node.members ?? []) {
      if (name.text !== '*') imports.set(alias.text, memberOf(translator, module, name));
      else
        for (const member of namesOf(module) ?? [])
          imports.set(member, memberOf(translator, module, { ...name, text: member }));
    }
  }
}

function moduleOf(
  { context }: Translator,
  { module: { text, span }, isQuoted }: Of<'import'>,
): Import['module'] | undefined {
  if (isQuoted && context.isForeign(text)) return context.importForeign(text, span);
  if (!isQuoted && MODULE_NAMES.includes(text)) return text;
  const hint =
    didYouMean(text, MODULE_NAMES) ??
    "LP has no modules but its own, and Koine does not load Python's.";
  context.faults.error('missing-module', span, `There is no module \`${text}\``, hint);
  return undefined;
}

function namesOf(module: Import['module']): readonly string[] | undefined {
  if (typeof module !== 'string') return module.names;
  const nested = [...MODULE_NAMES, ...SPECIAL_FORMS].filter((name) =>
    name.startsWith(`${module}.`),
  );
  return [...membersOf(module).keys(), ...nested.map((name) => name.slice(module.length + 1))];
}

function memberOf({ context }: Translator, module: Import['module'], { text, span }: Name): Import {
  if (typeof module === 'string' && MODULE_NAMES.includes(`${module}.${text}`))
    return { module: `${module}.${text}` };
  const names = namesOf(module);
  if (typeof module !== 'string') {
    // Asking for an export reports it if it is missing.
    module.get(span, text);
  } else if (!names?.includes(text)) {
    context.faults.error(
      'unknown-export',
      span,
      `\`${module}\` has no \`${text}\``,
      didYouMean(text, names ?? []),
    );
  }
  return { module, member: text };
}

/** The import that `math`, `os.path.join` or a name from `from` stands for. */
export function importOf(translator: Translator, node: Node): Import | undefined {
  if (node.kind === 'attribute') {
    const outer = importOf(translator, node.object);
    return outer && outer.member === undefined
      ? memberOf(translator, outer.module, node.name)
      : undefined;
  }
  if (node.kind !== 'name') return undefined;
  const entry = translator.scope.findImport(node.text);
  const variable = entry && translator.scope.find(node.text);
  if (variable === undefined) return entry;
  // In `time = time.time()` the variable does not hide the module yet.
  const first = variable.writes[0]?.span;
  const isLater = first?.source === node.span.source && first.end >= node.span.end;
  return isLater &&
    !variable.isParameter &&
    !variable.definition &&
    variable.scope === translator.scope
    ? entry
    : undefined;
}
