// Effects. Each operation has a variable that holds its innermost handler, whose value is that of
// the `perform`. With no handler, a `perform` does nothing.
import type { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { isNil } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import { didYouMean } from '../../source/suggest.js';
import type { Token } from '../../syntax/token.js';
import type { Handler, Of } from './ast.js';
import { zeroOf } from './conversions.js';
import { TypeReader } from './definitions.js';
import { inFunction, translateBody } from './functions.js';
import { failure } from './rows.js';
import { invalid, type Translator, trusted, type Typed, type Use } from './translator.js';
import type { Type } from './types.js';

interface Operation {
  readonly handler: Binding;
  readonly param: Type;
  readonly result: Type;
}

function findOperation(translator: Translator, name: Token, effect?: Token): Operation | undefined {
  const { module, faults } = translator.place;
  const known: string[] = [];
  for (const effectName of effect ? [effect.text] : module.names('effects')) {
    const symbol = module.find('effects', effectName);
    for (const operation of symbol?.node.operations ?? []) {
      known.push(operation.name.text);
      if (operation.name.text !== name.text || symbol === undefined) continue;
      const reader = new TypeReader(symbol.module, faults);
      const handler = translator.linkage.sharedVariable(
        operation.name,
        `${effectName}_${name.text}`,
      );
      return { handler, param: reader.read(operation.type), result: reader.read(operation.result) };
    }
  }
  const message = `${effect ? `\`${effect.text}\` is no effect with` : 'No effect has'} an operation \`${name.text}\``;
  translator.fail('unknown-operation', name, message, didYouMean(name.text, known));
  return undefined;
}

export function translatePerform(translator: Translator, node: Of<'perform'>): Typed {
  const { span, effect, value } = node;
  translator.impure(span, 'perform an effect');
  const operation = findOperation(translator, node.operation, effect);
  if (operation === undefined) return invalid(span);
  const { handler, param, result } = operation;
  const unhandled = failure(span, `Nothing handles ${effect.text}.${node.operation.text}`);
  const given = value
    ? translator.check(value, param, 'The argument')
    : (zeroOf(param, span) ?? core.nil(span));
  const expr = core.withValue(given, 'argument', (get) => {
    const isUnhandled = core.apply(span, isNil, [core.read(span, handler)]);
    const handled = core.call(span, core.read(span, handler), [get()]);
    return core.branch(span, isUnhandled, zeroOf(result, span) ?? unhandled, handled);
  });
  return trusted(expr, result);
}

export function translateHandle(
  translator: Translator,
  node: Of<'handle'>,
  hint: Type | undefined,
  use: Use,
): Typed {
  const { expr, type } = translator.expression(node.body, hint, use === 'effect' ? 'value' : use);
  return {
    expr: node.handlers.reduce((body, handler) => install(translator, handler, body), expr),
    type,
  };
}

function install(
  translator: Translator,
  { operation: name, param, body }: Handler,
  inside: Expr,
): Expr {
  const operation = findOperation(translator, name);
  if (operation === undefined) return inside;
  const { span } = body;
  const { handler, result } = operation;
  const using = (value: Expr, code: Expr): Expr =>
    core.withValue(core.read(span, handler), 'previous', (previous) =>
      core.block(span, [
        core.assign(span, handler, value),
        core.attempt(span, code, { ensure: core.assign(span, handler, previous()) }),
      ]),
    );
  return core.withValue(core.read(span, handler), 'outer', (outer) => {
    const func = inFunction(translator, { type: result }, false, () => {
      const binding = translator.define(
        param ?? { ...name, text: '_' },
        operation.param,
        'parameter',
      );
      // What a handler performs itself goes to the handler around it.
      const code = using(outer(), translateBody(translator, name.text, body, result));
      return core.func(span, { name: name.text, params: [{ binding }], body: code });
    });
    return using(func, inside);
  });
}
