// A program that is compiled and run piece by piece: the REPL, or one that loads files as it goes.
import { lateLoading } from '../../runtime/host/late-loading.js';
import type { Binding } from '../core/binding.js';
import type { Shape } from '../core/tree.js';
import { Abandoned, type Diagnostic, isError } from '../source/diagnostics.js';
import { renderDiagnostic } from '../source/render.js';
import type { Source } from '../source/source.js';
import { Compilation } from './compilation.js';
import type { Compiled, Request } from './compiled.js';
import type { Executor, Runtime } from './execute.js';
import type { Session } from './front-end.js';
import { loadAllParts } from './lazy.js';

export interface Piece {
  readonly compiled?: Compiled;
  readonly errors: readonly Diagnostic[];
  readonly isUnfinished: boolean;
}

/** Loads every part of the compiler first, since a piece cannot be translated twice. */
export async function openProgram(
  request: Request,
  executor: Executor,
  runtime: Runtime,
): Promise<OpenProgram> {
  await loadAllParts();
  return new OpenProgram(request, executor, runtime);
}

export class OpenProgram {
  readonly compilation: Compilation;
  readonly session: Session;
  private readonly keys = new Map<Binding | Shape, string>();

  constructor(
    private readonly request: Request,
    executor: Executor,
    runtime: Runtime,
  ) {
    this.compilation = new Compilation(request);
    this.session = this.compilation.frontEnd.openSession(this.compilation);
    lateLoading().run = (path, text) => {
      const { files } = this.compilation;
      const { compiled, errors } = this.compile(() =>
        text === undefined ? files.read(path) : files.provide(path, text),
      );
      if (compiled === undefined) return errors.map((error) => renderDiagnostic(error)).join('');
      if (!executor.hasImportsOf(compiled))
        return 'A file that is loaded late cannot import from outside its language';
      executor.instantiate(compiled, runtime)(false);
      return undefined;
    };
  }

  compile(read: () => Source | undefined): Piece {
    const { compilation, session } = this;
    const { faults, files } = compilation;
    faults.clear();
    files.forgetMissing();
    const program = compilation.translate(() => {
      const source = read();
      if (faults.errorCount > 0) throw new Abandoned(true);
      return source && session.translate(source);
    });
    const compiled =
      program && compilation.emit(program, this.request, (owner) => this.keyOf(owner));
    return { compiled, errors: faults.list().filter(isError), isUnfinished: faults.isUnfinished };
  }

  private keyOf(owner: Binding | Shape): string {
    if (!this.keys.has(owner)) this.keys.set(owner, `${owner.name}$${this.keys.size}`);
    return this.keys.get(owner) as string;
  }
}
