// Everything that compiled Frankie programs import.
export * from '../../index.js';
export { concatenate } from '../../values/text.js';
export * from './calls.js';
export { caught } from './errors.js';
export * from './host.js';
export * from './indexing.js';
export * from './language.js';
export * from './library.js';
export * from './operators.js';
export * from './statements.js';
