// Runs compiled scripts in this thread.
import { builtin } from '../../runtime/host/node.js';
import { prepareDeepThread } from '../../runtime/host/deep-thread.js';
import type { Entry } from '../../runtime/host/launch.js';
import { traceJavaScript, traces } from '../../runtime/host/trace.js';
import type * as Shared from '../../runtime/index.js';
import type { Language } from '../../runtime/values/language.js';
import type { Compiled, Import } from './compiled.js';
import { installed, standaloneRuntime } from './installation.js';
import { loadPacked } from './packed.js';

export type Runtime = typeof Shared & { readonly language: Language };

type Script = (runtime: Runtime, modules: readonly object[], globals: object) => Entry;

export class Executor {
  /** The top level of an open program. */
  private readonly globals: object = Object.create(null);
  private readonly modules = new Map<string, object>();

  /** @param epilogue Gives the comment to end a script with, for a debugger. */
  constructor(private readonly epilogue?: (compiled: Compiled) => string) {}

  async runtimeOf(language: string): Promise<Runtime> {
    const url = standaloneRuntime(language);
    // A debugger needs the module, whose map tells it to step over the runtime.
    return this.epilogue ? import(url.href) : loadPacked(`${language}-runtime`, url);
  }

  /** Loads what a program imports. An error in an imported module's top level is thrown. */
  async loadImports({ imports }: Compiled): Promise<void> {
    if (imports.length === 0) return;
    prepareDeepThread();
    traceJavaScript(installed('.').href);
    for (const imported of imports) {
      if (!this.modules.has(imported.location))
        this.modules.set(imported.location, await this.load(imported));
    }
  }

  hasImportsOf({ imports }: Compiled): boolean {
    return imports.every(({ location }) => this.modules.has(location));
  }

  /** The program's entry, once its imports are loaded. */
  instantiate(compiled: Compiled, runtime: Runtime): Entry {
    const { scripts } = traces();
    const filename = `koine:program-${scripts.size + 1}`;
    scripts.set(filename, compiled.positions);
    const code = compiled.code + (this.epilogue?.(compiled) ?? '');
    const script = builtin('vm').runInThisContext(code, { filename }) as Script;
    return script(
      runtime,
      compiled.imports.map(({ location }) => this.modules.get(location) as object),
      this.globals,
    );
  }

  private async load({ kind, location, compiled }: Import): Promise<object> {
    if (compiled === undefined) {
      return import(kind === 'builtin' ? location : builtin('url').pathToFileURL(location).href);
    }
    await this.loadImports(compiled);
    const runtime = await this.runtimeOf(compiled.language);
    const values = runtime.load(this.instantiate(compiled, runtime)) as unknown[];
    return Object.fromEntries(compiled.exports.map(({ name }, index) => [name, values[index]]));
  }
}
