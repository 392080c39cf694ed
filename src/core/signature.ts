import { arrange, type Signature } from '../../runtime/values/functions.js';
import type { Func } from './tree.js';

export function signatureOf(func: Func): Signature {
  return {
    name: func.name,
    params: func.params.map(({ binding }) => binding.name),
    required: func.params.findLastIndex((param) => param.default === undefined) + 1,
    ...(func.rest && { rest: true }),
    ...(func.data !== undefined && { data: func.data }),
  };
}

/** The arguments in the order of the parameters, or nothing if the function cannot take them. */
export function placeArguments<Argument>(
  func: Func,
  args: readonly Argument[],
  names?: readonly (string | null)[],
): readonly (Argument | undefined)[] | undefined {
  if (names === undefined && args.length === func.params.length) return args;
  const placed = arrange(signatureOf(func), args, names ?? []);
  return Array.isArray(placed) ? Array.from(placed) : undefined;
}
