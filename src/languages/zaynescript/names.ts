// What a name stands for, and reading and writing it.
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr, Shape } from '../../core/tree.js';
import { lineOf, type Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import * as access from './access.js';
import { type Expression, memberName, type Name, type Routine, type Survey } from './ast.js';
import { CORE_MODULES, type Member, println } from './library.js';
import type { Translator } from './translator.js';

/** A name. What else is known of its value is there only if nothing can change it. */
export interface Entry {
  readonly word: 'variable' | 'const' | 'fn' | 'class' | 'import';
  /** A member of the library needs none. */
  readonly binding?: Binding;
  /** Whether it is in sight before its declaration has run. */
  readonly isHoisted?: boolean;
  readonly isConstant?: boolean;
  readonly isImported?: boolean;
  readonly member?: Member;
  /** For an import from the library: what it names, which may be imported twice. */
  readonly origin?: Member;
  /** For a module's object: its exports. */
  readonly exports?: ReadonlyMap<string, Entry>;
  readonly isNumber?: boolean;
  /** For a function or a class, once its declaration has been translated. */
  routine?: Routine;
  shape?: Shape;
}

/** `FILE:LINE`, for the errors whose text says where they arose. */
export function placeOf(span: Span): Expr {
  return core.literal(span, `${span.source.path}:${lineOf(span)}`);
}

export function readEntry(span: Span, { binding, member, isHoisted }: Entry): Expr {
  if (binding === undefined) return member ? core.apply(span, member.value) : core.nil(span);
  const unset = isHoisted ? core.apply(span, access.usedEarly, [placeOf(span)]) : undefined;
  return core.read(span, binding, unset);
}

export function readName(translator: Translator, name: Name): Expr {
  const entry = lookUp(translator, name);
  return entry ? readEntry(name.span, entry) : core.nil(name.span);
}

export function assignName(translator: Translator, name: Name, span: Span, value: Expr): Expr {
  const entry = lookUp(translator, name);
  if (entry?.isConstant) {
    const message = `\`${name.text}\` is a constant, and cannot be assigned`;
    translator.context.faults.error('constant', name.span, message);
  }
  return entry?.binding ? core.assign(span, entry.binding, value) : value;
}

/** Adds a name to the current scope. */
export function define(translator: Translator, { text, span }: Name, entry: Entry): void {
  const { scope, isOpen, context } = translator;
  const earlier = scope.entries.get(text);
  const isNewConstant = entry.word === 'const' && earlier?.word === 'const';
  const isImportedAgain = entry.origin !== undefined && entry.origin === earlier?.origin;
  const mayRepeat = !scope.parent && (isOpen || isNewConstant || isImportedAgain);
  if (earlier && !mayRepeat) {
    const first = earlier.binding?.span;
    const hint = first?.source === span.source ? `See line ${lineOf(first)}.` : undefined;
    context.faults.error('duplicate', span, `\`${text}\` is already declared in this scope`, hint);
  }
  scope.define(text, entry);
}

export function defineVariable(
  translator: Translator,
  name: Name,
  details?: Partial<Entry>,
): Binding {
  const binding = new Binding(name.text, name.span);
  define(translator, name, { word: 'variable', binding, ...details });
  return binding;
}

/** The entry that `name` or `module.name` surely stands for. */
export function resolve(translator: Translator, node: Expression): Entry | undefined {
  if (node.kind === 'name') {
    const entry = translator.scope.find(node.text);
    return entry?.isConstant || !translator.mayBeAssigned(node.text) ? entry : undefined;
  }
  if (node.kind !== 'index' || node.object.kind !== 'name') return undefined;
  const name = memberName(node);
  if (name === undefined || translator.mayHaveMemberAssigned(node.object.text, name))
    return undefined;
  return resolve(translator, node.object)?.exports?.get(name);
}

/** The manual's examples for the other core modules print without importing `core:io`. */
function takesPrintlnForGranted({ imports }: Survey): boolean {
  return !imports.has('core:io') && [...imports].some((path) => path.startsWith('core:'));
}

function lookUp(translator: Translator, { text, span }: Name): Entry | undefined {
  const { scope, context } = translator;
  const entry = scope.find(text);
  if (entry) return entry;
  const [module] = [...CORE_MODULES].find(([, all]) => all.some(({ name }) => name === text)) ?? [];
  const hint = module
    ? `Add \`import { ${text} } from "core:${module}";\`.`
    : didYouMean(text, scope.names());
  if (text === println.name && takesPrintlnForGranted(translator.setting.survey)) {
    context.faults.warning('implied-import', span, '`println` is used without its import', hint);
    return { word: 'import', member: println, isConstant: true };
  }
  context.faults.error('unknown-name', span, `Nothing called \`${text}\` is declared here`, hint);
  return undefined;
}
