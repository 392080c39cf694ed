// Forms for strings of code points. A loop that walks one string asks once whether code units will do.
import {
  call,
  choose,
  type Code,
  element,
  invariant,
  logical,
  member,
  operand,
  operands,
} from '../code.js';
import type { Form } from '../intrinsic.js';
import { INT, STRING } from '../types.js';

const TEXT = operand(0);
const IS_PLAIN = invariant('isPlainText');

export const textLengthForms: readonly Form[] = [
  {
    when: [STRING],
    isInLoop: true,
    code: choose(IS_PLAIN, member(TEXT, 'length'), call('textLength', TEXT)),
  },
  { when: [STRING], code: 'textLength' },
];

/**
 * `text[index]`. The runtime's `slow` takes the same operands, and any string and integer.
 * @param position The index from 0, as code.
 */
export function characterForms(slow: string, position: Code = operand(1)): Form[] {
  const unit = logical(IS_PLAIN, '&&', element(TEXT, position));
  const code = logical(unit, '||', call(slow, operands()));
  return [
    {
      when: [STRING, INT],
      if: ([, index]) => index.max >= 0 && index.max < Infinity,
      isInLoop: true,
      code,
    },
    { when: [STRING, INT], code: slow },
  ];
}
