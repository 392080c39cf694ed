import type * as Runtime from '../../../runtime/languages/lp/index.js';
import { runtimeNames } from '../../core/rows/library.js';

export type RuntimeName = keyof typeof Runtime;

export const { rt, reading } = runtimeNames<RuntimeName>();
