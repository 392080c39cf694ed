// What is imported from JavaScript or another language. Its values have no static type until they
// reach a place that has one, and are checked there.
import type { Outline } from '../../../runtime/values/outline.js';
import * as core from '../../core/build.js';
import type { Span } from '../../source/source.js';
import { convert } from './conversions.js';
import type { Invocation } from './invocation.js';
import type { ForeignSymbol } from './module.js';
import type { Typed } from './translator.js';
import { FOREIGN, PRIMITIVES, type Type } from './types.js';

export function foreignValue({ from, name }: ForeignSymbol, span: Span): Typed {
  return { expr: from.get(span, name), type: FOREIGN };
}

export function callForeign(call: Invocation, symbol: ForeignSymbol): Typed {
  const { translator, span } = call;
  translator.impure(span, `call \`${call.name}\`, which is not pure`);
  const args = call.args.map((_, index) => call.operand(index).expr);
  const expr = core.call(span, foreignValue(symbol, span).expr, args, { check: 'callable' });
  const type = declaredResult(symbol.from.outlineOf(symbol.name));
  return { expr: convert(translator, { expr, type: FOREIGN }, type, span, 'The result'), type };
}

/** A whole float could not be told from an integer afterwards, so a declared type is kept. */
function declaredResult(outline: Outline | undefined): Type {
  const result = typeof outline === 'object' && 'params' in outline ? outline.result : undefined;
  return (typeof result === 'string' && PRIMITIVES.get(result)) || FOREIGN;
}
