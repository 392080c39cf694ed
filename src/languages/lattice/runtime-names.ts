import type * as Runtime from '../../../runtime/languages/lattice/index.js';
import { runtimeNames } from '../../core/rows/library.js';

export type RuntimeName = keyof typeof Runtime;

export const { rt } = runtimeNames<RuntimeName>();
