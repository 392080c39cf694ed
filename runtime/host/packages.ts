import { Fault } from '../values/errors.js';
import { sharedState } from '../values/shared-state.js';
import { builtin } from './node.js';

/** Loaders for packages that travel with a bundle or an executable, by name. */
export function embeddedPackages(): Map<string, () => unknown> {
  return sharedState('packages', () => new Map());
}

/**
 * Loads an optional package with native code: the copy that travels with the program, or one
 * installed beside the runtime or under the working directory.
 */
export function loadPackage<Exports>(name: string, install: string, purpose: string): Exports {
  const embedded = embeddedPackages().get(name);
  if (embedded) return embedded() as Exports;
  const places = [
    [import.meta.url, `./${name}.cjs`],
    [import.meta.url, name],
    [`${process.cwd()}/`, name],
  ];
  for (const [from, specifier] of places) {
    try {
      return builtin('module').createRequire(from)(specifier) as Exports;
    } catch {
      // The next place may have it.
    }
  }
  throw new Fault('unavailable', `${purpose} needs ${name}: run \`npm install ${install}\``);
}
