// The rows for the methods of arrays.
import { call, data, logical, method, operand, operands } from '../../core/code.js';
import type { Flow, Form, Intrinsic, Rule } from '../../core/intrinsic.js';
import { giveUp } from '../../core/rows/arithmetic.js';
import * as containers from '../../core/rows/containers.js';
import { LIST, SIZE, type Type } from '../../core/types.js';
import { rt } from './runtime-names.js';

interface Method {
  readonly arity: number;
  readonly forms: readonly Form[];
  readonly infer: Rule;
}

const ARRAY = operand(0);

// JavaScript's `push` gives the new length, which is never zero.
const pushForNull = logical(method(ARRAY, 'push', operand(1)), '&&', data(null));

function walking(name: 'each' | 'keep', isElementFirst: boolean): Method {
  const code = isElementFirst ? call(name, operands(), data(true)) : name;
  const infer = (flow: Flow): Type => {
    const args = [SIZE, containers.anItem(flow)];
    const results = flow.call(flow.operands[1], isElementFirst ? args.reverse() : args);
    return name === 'each' ? flow.list(results) : containers.someItems(flow);
  };
  return { arity: 1, forms: [{ when: [LIST], code }], infer };
}

function methodNamed(name: string, isElementFirst: boolean): Method | undefined {
  switch (name) {
    case 'push': {
      const forms: Form[] = [
        containers.pushForm,
        { when: [LIST], code: pushForNull, items: 'takes' },
      ];
      return { arity: 1, forms, infer: containers.stores() };
    }
    case 'pop':
      return {
        arity: 0,
        forms: [{ when: [LIST], code: rt('pop'), items: 'gives' }],
        infer: containers.anItem,
      };
    case 'length':
      return { arity: 0, forms: [containers.listLengthForm], infer: () => SIZE };
    case 'each':
    case 'keep':
      return walking(name, isElementFirst);
    default:
      return undefined;
  }
}

/** @param isElementFirst Whether the callback is written as `fn(row, i)`. */
export function lookupOf(isElementFirst: boolean): string {
  return rt(isElementFirst ? 'findElementFirst' : 'findMethod');
}

/** The row for a call that an array can take. It serves any other receiver too. */
export function arrayMethod(
  name: string,
  count: number,
  isElementFirst: boolean,
): Intrinsic | undefined {
  const known = methodNamed(name, isElementFirst);
  if (known?.arity !== count) return undefined;
  return {
    generic: call(rt('callMethod'), call(lookupOf(isElementFirst), ARRAY, data(name)), operands()),
    forms: known.forms,
    infer: containers.onlyFor(LIST, known.infer, giveUp),
  };
}
