// Loads the scripts in `dist/packed`: each language's runtime, and its compiler. A run that needs
// only these looks up no modules, and under the Node that built them it parses nothing either.
import { builtin } from '../../runtime/host/node.js';
import { sharedState } from '../../runtime/values/shared-state.js';
import { installed } from './installation.js';

type Script = (give: (exports: unknown) => void, require: unknown, url: string) => void;

/** @param url What the script sees as `import.meta.url`. */
export function loadPacked<Exports>(name: string, url: URL): Exports {
  const loaded = sharedState('packed', () => new Map<string, unknown>());
  if (!loaded.has(name)) {
    scriptOf(name)((exports) => loaded.set(name, exports), process.getBuiltinModule, url.href);
  }
  return loaded.get(name) as Exports;
}

function scriptOf(name: string): Script {
  const fs = builtin('fs');
  const file = installed(`packed/${name}.js`);
  // V8's own check would let through bytecode from another processor or another patch release.
  const bytecode = installed(
    `packed/${name}.${process.version}-${process.platform}-${process.arch}`,
  );
  return new (builtin('vm').Script)(fs.readFileSync(file, 'latin1'), {
    filename: `koine:${name}`,
    cachedData: fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined,
  }).runInThisContext() as Script;
}
