// The binding of an `extern fn` that Koine does not implement itself.
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Context } from '../../program/front-end.js';
import type { Span } from '../../source/source.js';
import type { Declared } from './module.js';
import type { Signature } from './types.js';

/**
 * A call of a C function. Declaring one is harmless, and calling it is an error at run time.
 * @param args Already checked against `signature`.
 */
export function callC(
  _context: Context,
  { node }: Declared<'function'>,
  _signature: Signature,
  span: Span,
  args: readonly Expr[],
): Expr {
  return core.apply(span, { generic: 'callMissingExtern' }, [
    core.literal(span, node.name.text),
    ...args,
  ]);
}
