import type { Interop, Language } from '../../values/language.js';
import { caught, NameError } from './errors.js';
import { hashKey } from './keys.js';
import { Range } from './range.js';
import { loadEnvironment } from './system.js';
import type { Value } from './values.js';

export const language: Language = {
  caught,
  start: loadEnvironment,
  headline: ({ type, message, value: hint }) =>
    `${type.name}: ${message}${type === NameError && hint ? `\n hint: ${hint}` : ''}`,
};

export const interop: Interop<Value> = {
  language,
  keyOf: hashKey,
  toJs: (value) => (value instanceof Range ? value.toVector() : undefined),
};
