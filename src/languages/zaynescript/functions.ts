// Functions and methods, plain and async.
import { ANONYMOUS } from '../../../runtime/languages/zaynescript/values.js';
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr, Func, Param } from '../../core/tree.js';
import { textOf } from '../../source/source.js';
import { startAsync } from './access.js';
import type { Routine } from './ast.js';
import { defineVariable } from './names.js';
import { translateAll } from './statements.js';
import type { Setting, Translator } from './translator.js';

export function translateFunction(
  translator: Translator,
  routine: Routine,
  name: string = ANONYMOUS,
  self?: Binding,
): Func {
  const { span, isAsync } = routine;
  return inRoutine(translator, routine, self && { self }, (params) => {
    const steps = core.block(span, [translateAll(translator, span, routine.body), core.nil(span)]);
    const keepsSource = translator.may(({ decompiles }) => decompiles);
    return core.func(span, {
      name,
      params: self ? [{ binding: self }, ...params] : params,
      body: isAsync ? asTask(name, steps) : steps,
      data: keepsSource ? { source: textOf(span) } : undefined,
    });
  });
}

export function translateMethod(translator: Translator, routine: Routine, name: string): Func {
  return translateFunction(translator, routine, name, new Binding('self'));
}

/** Starts `body` as a task, and gives its promise. */
export function asTask(name: string, body: Expr): Expr {
  const { span } = body;
  return core.apply(span, startAsync, [core.func(span, { name, params: [], body, isTask: true })]);
}

/** Translates inside a function, with its parameters declared. */
export function inRoutine<Result>(
  translator: Translator,
  { params, isAsync }: Routine,
  changes: Partial<Setting> | undefined,
  translate: (params: Param[]) => Result,
): Result {
  const fresh = {
    isInFunction: true,
    isAsync,
    toCatch: undefined,
    loop: undefined,
    returnsSelf: false,
  };
  return translator.within({ ...fresh, ...changes }, () =>
    translate(params.map((name) => ({ binding: defineVariable(translator, name) }))),
  );
}
