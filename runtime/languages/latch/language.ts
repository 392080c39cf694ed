import { programPath } from '../../host/process.js';
import { framesOf } from '../../host/trace.js';
import { bytesFromText } from '../../values/bytes.js';
import type { Interop, Language } from '../../values/language.js';
import { caught, describeError } from './errors.js';
import { Reply, type Value } from './values.js';

export const language: Language = {
  caught,
  hasByteStrings: true,
  headline: (error) =>
    describeError(error, bytesFromText(framesOf(error)[0]?.path ?? programPath())),
};

export const interop: Interop<Value> = {
  language,
  wraps: true,
  toJs: (value, convert) => (value instanceof Reply ? convert.toJs(value.fields) : undefined),
};
