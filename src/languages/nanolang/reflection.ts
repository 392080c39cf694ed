// The externs `___module_QUESTION_MODULE` and `___reflect_STRUCT_QUESTION`, answered at compile time.
import { bytesFromText } from '../../../runtime/values/bytes.js';
import * as core from '../../core/build.js';
import { identical } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import type { Invocation } from './invocation.js';
import type { Module } from './module.js';
import type { Typed } from './translator.js';
import { BOOL, describe, INT, STRING } from './types.js';

type Scalar = string | number | boolean;
/** An answer, or one for each argument together with the answer for any other. */
type Answer = Scalar | readonly [cases: readonly (readonly [Scalar, Scalar])[], otherwise: Scalar];

const ABOUT_MODULE =
  /^___module_(is_unsafe|has_ffi|name|path|(?:function|struct)_(?:count|name))_(\w+)$/;
const ABOUT_STRUCT =
  /^___reflect_(\w+?)_(field_count|field_name|field_type|has_field|field_type_by_name)$/;

export function reflect(call: Invocation, name: string, args: readonly Expr[]): Typed | undefined {
  const { span } = call;
  const { module } = call.translator.place;
  const answer = aboutModule(module, name) ?? aboutStruct(module, name);
  if (answer === undefined) return undefined;
  const [cases, otherwise] = typeof answer === 'object' ? answer : [[], answer];
  const literal = (value: Scalar): Expr =>
    core.literal(span, typeof value === 'string' ? bytesFromText(value) : value);
  const expr = core.withValue(args[0] ?? core.nil(span), 'key', (get) => {
    const arms = cases.map(([key, value]) => ({
      test: core.apply(span, identical, [get(), literal(key)]),
      body: literal(value),
    }));
    return core.firstOf(span, arms, literal(otherwise));
  });
  const type = typeof otherwise === 'string' ? STRING : typeof otherwise === 'number' ? INT : BOOL;
  return { expr, type };
}

const byIndex = (names: readonly string[]): Answer => [[...names.entries()], ''];

function aboutModule(asker: Module, name: string): Answer | undefined {
  const [, question, subject] = ABOUT_MODULE.exec(name) ?? [];
  const module =
    subject &&
    [...asker.imports, asker].find(
      (one) => one.fileName === subject || one.declaredName === subject,
    );
  if (!module) return undefined;
  const publicNames = (kind: 'function' | 'struct'): string[] =>
    module.declarations(kind).flatMap((node) => (node.isPublic ? node.name.text : []));
  const imports = asker
    .declarations('import')
    .filter(({ path }) => `/${path}`.endsWith(`/${subject}.nano`));
  const hasExterns = module.declarations('function').some(({ routine }) => !routine.body);
  const answers: Record<string, Answer> = {
    is_unsafe: imports.some(({ isUnsafe }) => isUnsafe),
    has_ffi:
      hasExterns ||
      [...module.own.functions.entries.values()].some(({ kind }) => kind === 'native'),
    name: subject,
    path: imports[0]?.path ?? module.source.path,
    function_count: publicNames('function').length,
    function_name: byIndex(publicNames('function')),
    struct_count: publicNames('struct').length,
    struct_name: byIndex(publicNames('struct')),
  };
  return answers[question];
}

function aboutStruct(module: Module, name: string): Answer | undefined {
  const [, subject = '', question] = ABOUT_STRUCT.exec(name) ?? [];
  const symbol = module.find('types', subject);
  if (symbol?.kind !== 'data' || symbol.definition.tag || symbol.definition.arity > 0)
    return undefined;
  const fields = [...symbol.definition.variants[0].fields([])];
  const answers: Record<string, Answer> = {
    field_count: fields.length,
    field_name: byIndex(fields.map(([field]) => field)),
    field_type: byIndex(fields.map(([, type]) => describe(type))),
    has_field: [fields.map(([field]) => [field, true]), false],
    field_type_by_name: [fields.map(([field, type]) => [field, describe(type)]), ''],
  };
  return answers[question];
}
