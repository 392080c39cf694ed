// What a built module gives JavaScript: functions, classes and constants, unless they start with `_`.
import type { Outline } from '../../../runtime/values/outline.js';
import * as core from '../../core/build.js';
import type { Export } from '../../core/tree.js';
import type { Annotation, Routine } from './ast.js';
import { itemOf, scalarOf } from './conversions.js';
import { definitionOf, type Variable } from './scopes.js';
import type { Translator } from './translator.js';

const OUTLINES = {
  int: 'int',
  i32: 'int',
  i8: 'int',
  float: 'float',
  f32: 'float',
  str: 'string',
  bool: 'bool',
} as const;

export function exportsOf(translator: Translator): Export[] {
  return [...translator.scope.variables].flatMap(([name, variable]) => {
    const { binding, constant } = variable;
    const isPublic = isFunction(variable) || constant || /^[A-Z][A-Z\d_]*$/.test(name);
    if (!isPublic || name.startsWith('_') || !binding.span) return [];
    return {
      name,
      value: core.read(binding.span, binding, core.nil(binding.span)),
      outline: outlineOfVariable(translator, variable),
    };
  });
}

export function isFunction({ writes }: Variable): boolean {
  return (
    writes.length > 0 &&
    writes.every(
      (node) =>
        node.kind === 'def' ||
        node.kind === 'class' ||
        (node.kind === 'assign' && node.value?.kind === 'lambda'),
    )
  );
}

function outlineOfVariable(
  { classes, scope }: Translator,
  variable: Variable,
): Outline | undefined {
  const definition = definitionOf(variable);
  if (definition === undefined) return variable.annotation && outlineOf(variable.annotation);
  if (definition.kind === 'def')
    return outlineOfRoutine(definition.routine, outlineOf(definition.routine.result));
  const init = classes.of(definition, scope)?.methods.get('__init__')?.node.routine;
  return init && outlineOfRoutine({ ...init, params: init.params.slice(1) }, 'any');
}

function outlineOfRoutine({ params, rest }: Routine, result: Outline): Outline {
  return {
    params: params.map((param) => ({
      name: param.name.text,
      type: outlineOf(param.annotation),
      isOptional: !!param.default,
    })),
    ...(rest && { rest: 'any' }),
    result,
  };
}

/** Annotations that do not convert promise nothing, so they give no outline. */
function outlineOf(annotation: Annotation | undefined): Outline {
  const [scalar, item] = [scalarOf(annotation), itemOf(annotation)];
  return scalar ? OUTLINES[scalar] : item ? { list: outlineOf(item) } : 'any';
}
