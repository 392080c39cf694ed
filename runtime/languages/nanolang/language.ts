import type { Interop, Language } from '../../values/language.js';
import { BoundsError, caught, ContractViolation, RuntimeError, Unavailable } from './errors.js';
import { structFromJs, structToJs } from './foreign.js';

/** What a shell reports for a process that aborted. */
const ABORTED = 134;

export const language: Language = {
  caught,
  hasByteStrings: true,
  callsMain: true,
  headline({ type, message }) {
    if (type === ContractViolation) return message;
    const isOwn = type === RuntimeError || type === BoundsError || type === Unavailable;
    return `${isOwn ? 'Error' : type.name}: ${message}`;
  },
  statusOf: ({ type }) => (type === BoundsError ? ABORTED : 1),
};

export const interop: Interop = {
  language,
  hasRawFloats: true,
  wraps: true,
  toJs: structToJs,
  fromJs: structFromJs,
};
