// What goes into a compilation and what comes out, as plain data: both may cross threads.
import type { Outline } from '../../runtime/values/outline.js';
import type { ModuleFrame } from '../lower/module.js';
import type { Printed } from '../print/print.js';
import type { Diagnostic } from '../source/diagnostics.js';
import type { Purpose, Settings } from './front-end.js';
import type { Observation } from './observations.js';

export interface Request {
  readonly path: string;
  /** The file's content, if it is not to be read from the disk. */
  readonly content?: string | Uint8Array;
  readonly language: string;
  readonly cwd: string;
  readonly purpose: Purpose;
  readonly settings?: Settings;
  readonly specialise?: boolean;
  /** Without it, the output is a script for `execute`. */
  readonly module?: ModuleOptions;
  /** Whether a script stops an attached debugger before its first statement. */
  readonly pauses?: boolean;
  /** Whether the caller would not run a precheck, which then need not be compiled. */
  readonly skipsPrecheck?: boolean;
}

export interface ModuleOptions {
  readonly role: ModuleFrame['role'];
  /** The specifier of the runtime, with `*` for the language's name. */
  readonly runtime: string;
  /**
   * For modules that are written side by side: the name of each, by its source's absolute path.
   * It grows as imports are met. Without it, a module imports the source files themselves.
   */
  readonly siblings?: Map<string, string>;
}

export interface Import {
  readonly kind: 'builtin' | 'package' | 'javascript' | 'source';
  /** As the generated module spells it. */
  readonly specifier: string;
  /** The absolute path of the file, or a builtin's specifier. */
  readonly location: string;
  /** For a source file in another language. */
  readonly compiled?: Compiled;
}

export interface Compiled extends Omit<Printed, 'names'> {
  readonly names?: Printed['names'];
  readonly path: string;
  readonly language: string;
  readonly imports: readonly Import[];
  /** In order, those with values. */
  readonly exports: readonly { readonly name: string; readonly outline?: Outline }[];
  /** TypeScript's declarations for a module. */
  readonly declarations?: string;
  /** Whether it or an import can recurse. */
  readonly isDeep: boolean;
  /** The packages with native code that it or an import needs. */
  readonly packages: readonly string[];
  /** What it or an import must find on the machine where it runs. */
  readonly systemNeeds: readonly string[];
  readonly precheck?: Compiled;
}

export interface Result {
  /** Absent after an error, for `check`, and when a session is needed. */
  readonly compiled?: Compiled;
  readonly needsSession?: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly observations: readonly Observation[];
}
