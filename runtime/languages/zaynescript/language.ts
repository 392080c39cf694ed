import type { Language } from '../../values/language.js';
import { caught, textOfError } from './errors.js';

export const language: Language = { caught, headline: textOfError };
