// What a language gives the compiler, and what it is given.
import type { Outline } from '../../runtime/values/outline.js';
import type { Expr, Program } from '../core/tree.js';
import type { Diagnostics } from '../source/diagnostics.js';
import type { Source, Span } from '../source/source.js';
import type { Files } from './files.js';

/** A line in the list of languages. */
export interface Language {
  /** Its name on the command line, and the name of its folders. */
  readonly name: string;
  readonly title: string;
  readonly extension: string;
  /** Whether `koine FILE -o OUT` and the other habits of its own compiler carry over. */
  readonly hasCompilerFlags?: boolean;
  load(): Promise<FrontEnd>;
}

export interface FrontEnd {
  /**
   * Translates a whole program: `entry` and the files that it imports. Faults go to the context.
   * Once there is an error the result is not used, so it may as well throw `Abandoned`.
   */
  translate(entry: Source, context: Context): Translation;
  /** Starts a program that is translated piece by piece, as in the REPL. */
  openSession(context: Context): Session;
  /** Whether `koine test FOLDER` should run a file of this name and content. */
  isTestFile(name: string, text: string): boolean;
  /** The file that a bare `koine test` runs if it is there, instead of searching the folder. */
  readonly defaultTestFile?: string;
  /** The files of a new project, by path. It runs as `main` and has a test that passes. */
  scaffold(projectName: string): Readonly<Record<string, string>>;
}

export interface Translation extends Program {
  /**
   * A program to run first, apart, under `run`, `build` and `bundle`. It must not wait for the
   * event loop. If its exit status is not 0, nothing else happens.
   */
  readonly precheck?: Program;
}

/**
 * Each piece becomes a program of its own. The variables that it declares at the top level live
 * on, and later pieces use the same `Binding` and `Shape` objects to reach them.
 */
export interface Session {
  /**
   * In the REPL, a piece that ends in an expression prints its value, unless that is nothing. A
   * piece with an error must leave no trace: see `Scope.checkpoint`. If its `main` gives a `Task`,
   * the next piece waits for that.
   */
  translate(piece: Source): Program;
  /** What the user has defined so far. `detail`, such as a type, is shown right after the name. */
  names(): readonly { name: string; kind: 'variable' | 'function' | 'import'; detail?: string }[];
  /** A piece that prints a variable's value on a line. */
  show(name: string): string;
  /** Whether to read another line although `text` parses, as inside an indented block. */
  wantsMore?(text: string): boolean;
  /** The line that a command prints, where the language's manual shows its own REPL's. */
  answer?(command: ReplCommand): string;
}

/** To list the names of one kind, or to forget them all. */
export type ReplCommand = 'variable' | 'function' | 'import' | 'clear';

/**
 * - `run`: the program runs here and now, and nothing imports it.
 * - `test`: likewise, but it runs the file's tests, prints the report and gives the status.
 * - `build`: it runs elsewhere or later, or is imported. It needs its `exports`.
 * - `check`: it will not run. Warnings are shown, so it is worth looking for them.
 */
export type Purpose = 'run' | 'test' | 'build' | 'check' | 'repl';

/** Command-line settings that some languages have a use for. */
export interface Settings {
  readonly verbose?: boolean;
  /** Run only the tests whose names hold this. */
  readonly filter?: string;
  /** Files to compile in, for imports whose path is only known at run time. */
  readonly include?: readonly string[];
  /** C libraries to look for symbols in. */
  readonly link?: readonly string[];
}

export interface Context {
  readonly purpose: Purpose;
  readonly settings: Settings;
  /** Whether a translation's `precheck` would go unused. */
  readonly skipsPrecheck: boolean;
  readonly faults: Diagnostics;
  readonly files: Files;
  /** Whether an import names JavaScript, `node:NAME`, `npm:NAME` or a file in another language. */
  isForeign(specifier: string): boolean;
  /**
   * Links such a module, found from the file that holds `span` or else the working directory. It is
   * evaluated before the program starts. One that cannot be had is reported, and has no exports.
   */
  importForeign(specifier: string, span: Span): ForeignModule;
  /** Gives up this translation, to run the program as a session that can load files as it goes. */
  runAsSession(): never;
}

export interface ForeignModule {
  /** A name for it: the last part of its specifier, with no extension. */
  readonly name: string;
  /** Its exports, where they can be known. */
  readonly names: readonly string[] | undefined;
  /** One export, converted. It reports one that is known not to exist. */
  get(span: Span, name: string, outline?: Outline): Expr;
  /** Whether it has an export, asked at run time. */
  has(span: Span, name: string): Expr;
  /** All of its exports, as a table. */
  all(span: Span): Expr;
  /** What the module's own language declares about an export. */
  outlineOf(name: string): Outline | undefined;
}
