// `node --import koine/register`.
import { register } from 'node:module';
import { installed } from '../program/installation.js';

// Stack traces then name source files and lines, with no flag.
process.setSourceMapsEnabled(true);
register(installed('hooks.js'));
