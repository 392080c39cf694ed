// Everything that compiled ZayneScript programs import.
export * from '../../index.js';
export * from './arrays.js';
export * from './calls.js';
export * from './database.js';
export * from './dates.js';
export { display, displayNumber, numberKey } from './display.js';
export { caught, fail, usedEarly } from './errors.js';
export * from './indexing.js';
export * from './interop.js';
export * from './io.js';
export * from './language.js';
export * from './math.js';
export { asOwnModule, native } from './natives.js';
export * from './operators.js';
export * from './os.js';
export * from './promises.js';
export { BigNum, Class, truthy } from './values.js';
export * from './web.js';
