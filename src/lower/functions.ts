// Functions: their frames, parameters, signatures and coroutine forms.
import type { Expression, Pattern, Statement } from 'estree';
import type { Binding } from '../core/binding.js';
import { signatureOf } from '../core/signature.js';
import type { Data, Func, Param } from '../core/tree.js';
import * as js from './js.js';
import { Frame, type Lowering } from './lowering.js';
import { deliver, lowerInto, statementsOf } from './statements.js';
import { lowerValue } from './values.js';

/** @param isSigned Whether callers need its run-time signature. */
export function lowerFunction(lowering: Lowering, func: Func, isSigned = true): Expression {
  const { params, body } = lowerParts(lowering, func);
  let code = js.at(func.span, js.arrow(params, body));
  if (lowering.analysis.suspension.coroutines.has(func)) {
    const steps: Expression = {
      type: 'FunctionExpression',
      generator: true,
      params,
      body: js.block(body),
    };
    code = lowering.callRuntime('resumable', js.at(func.span, steps));
  }
  return isSigned && !lowering.analysis.usage.direct.has(func) ? sign(lowering, func, code) : code;
}

/** Declares a variable that always holds this function. */
export function declareFunction(lowering: Lowering, binding: Binding, func: Func): void {
  const name = lowering.local(binding, binding.span);
  if (lowering.analysis.suspension.coroutines.has(func)) {
    return lowering.emit(func.span, js.declare('const', [name, lowerFunction(lowering, func)]));
  }
  const { params, body } = lowerParts(lowering, func);
  lowering.emit(func.span, js.declareFunction(name, params, body));
  if (lowering.analysis.usage.direct.has(func)) return;
  lowering.emit(undefined, js.statement(sign(lowering, func, lowering.local(binding))));
}

/** The statements of a function whose body `lower` emits. */
export function lowerFrame(lowering: Lowering, frame: Frame, lower: () => void): Statement[] {
  const { frame: outer, depth } = lowering;
  lowering.frame = frame;
  lowering.depth = 0;
  const body = lowering.capture(lower)[0];
  lowering.frame = outer;
  lowering.depth = depth;
  if (frame.scratch.length === 0) return body;
  const scratch = js.declare('let', ...frame.scratch.map((binding) => [js.id(binding)] as const));
  return body.toSpliced(0, 0, scratch);
}

/** Whether a direct call passes this argument untagged. */
export function takesRaw(lowering: Lowering, func: Func, param: Param | undefined): boolean {
  if (param === undefined || !lowering.analysis.usage.direct.has(func)) return false;
  const arriving = param.conversion?.passed ?? param.binding;
  return lowering.holdsRaw(lowering.analysis.typeOfVariable(arriving));
}

function lowerParts(lowering: Lowering, func: Func): { params: Pattern[]; body: Statement[] } {
  const isRaw = lowering.hasRawResult(func);
  const body = lowerFrame(lowering, new Frame(func, isRaw), () => {
    for (const param of func.params) lowerParam(lowering, func, param);
    lowerInto(lowering, func.body, { to: 'return', isRaw });
  });
  const params: Pattern[] = func.params.map(({ binding }) => lowering.local(binding, binding.span));
  if (func.rest) lowering.floatLists?.expose(lowering.analysis.typeOfVariable(func.rest));
  if (func.rest) params.push({ type: 'RestElement', argument: lowering.local(func.rest) });
  return { params, body };
}

function lowerParam(lowering: Lowering, func: Func, param: Param): void {
  const { binding, conversion } = param;
  const arriving = conversion?.passed ?? binding;
  const isRaw = takesRaw(lowering, func, param);
  if (!isRaw && lowering.isRawVariable(arriving)) lowering.alwaysTagged.add(arriving);
  if (conversion) lowering.aliases.set(arriving, binding);
  if (param.default) {
    const isMissing = js.binary(lowering.local(binding), '===', js.literal(undefined));
    const fill = statementsOf(lowering, param.default, { to: 'variable', binding, isRaw });
    lowering.emit(param.default.span, js.branch(isMissing, fill));
  }
  if (conversion === undefined) return;
  const value = lowerValue(lowering, conversion.value);
  const code = lowering.held(value, lowering.isRawVariable(binding));
  if (code.type === 'Identifier' && code.binding === binding) return;
  deliver(lowering, { js: code }, { to: 'variable', binding, isRaw: false }, conversion.value.span);
}

function sign(lowering: Lowering, func: Func, code: Expression): Expression {
  const signature = signatureOf(func) as unknown as Data;
  const key = `signature ${JSON.stringify(signature)}`;
  const shared = lowering.constant(key, `${func.name}Signature`, () => js.data(signature));
  return lowering.callRuntime('withSignature', code, shared);
}
