import { expect, test } from 'vitest';
import { block } from '../../values/tasks.js';
import { channelNew, receiveSteps, send } from './channels.js';
import { overload } from './phase-forms.js';
import { passTags, receivedTag } from './released.js';
import type { Closure } from './values.js';

test('a phase that is passed beside a scalar still crosses a channel and picks an overload', () => {
  const channel = channelNew();
  send(channel, 1, 'crystal');
  expect([block(receiveSteps(channel)), receivedTag()]).toEqual([1, 'crystal']);
  expect(() => send(channel, 'a', 'fluid')).toThrow('can only send crystal');
  const chosen = overload('f', [['fluid'], ['crystal']], [() => 'first', () => 'second']);
  passTags(['crystal']);
  expect((chosen as Closure)(1)).toBe('second');
});
