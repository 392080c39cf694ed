// Finds and loads shared libraries, through koffi.
import type * as Koffi from 'koffi';
import { Fault } from '../values/errors.js';
import { sharedState } from '../values/shared-state.js';
import { missingLibrary } from './c-compiler.js';
import { builtin } from './node.js';
import { loadPackage } from './packages.js';

export type Library = Koffi.LibraryHandle;

/** What a C program's main thread usually has. koffi runs calls on a stack of its own. */
const STACK_BYTES = 8 << 20;

export function koffi(): typeof Koffi {
  return sharedState('koffi', () => {
    const loaded = loadPackage<typeof Koffi>('koffi', 'koffi@3', 'calling C');
    try {
      loaded.config({ sync_stack_size: STACK_BYTES });
    } catch {
      // JavaScript in this process has used koffi already, which fixes its settings.
    }
    return loaded;
  });
}

/** koffi unloads a library that nothing refers to, though C may still hold pointers into it. */
const kept = (): Library[] => sharedState('c-libraries', () => []);

/** Binds every symbol now: one that was found missing during a call would end the process. */
export function openLibrary(file: string, name: string = file, isGlobal: boolean = false): Library {
  const { load } = koffi();
  try {
    const library = load(file, { lazy: false, global: isGlobal });
    kept().push(library);
    return library;
  } catch (thrown) {
    const reason = (thrown as Error).message
      .replace('Failed to load shared library: ', '')
      .replace(`${file}: `, '');
    throw new Fault('unavailable', `cannot load ${name}: ${reason}`);
  }
}

/** libc and libm, which Node itself is linked with. */
export function standardLibraries(): readonly Library[] {
  return sharedState('c-standard', () => {
    if (process.platform === 'win32') return [openLibrary('ucrtbase.dll')];
    try {
      return ['libc.so.6', 'libm.so.6'].map((file) => openLibrary(file));
    } catch {
      // Beyond glibc the names vary, but the process has their symbols.
      return [koffi().load(null)];
    }
  });
}

/**
 * @param name A path, a file's name, or what would follow `-l`.
 * @param install The package that has it.
 */
export function findLibrary(name: string, install?: string, folders: string[] = []): Library {
  const [fs, path] = [builtin('fs'), builtin('path')];
  const isFileName = /\.(so(\.\d+)*|dylib|dll)$/.test(name);
  if (/[\\/]/.test(name) || (isFileName && fs.existsSync(name))) {
    // A library may also be shipped beside the program that names it.
    const file = [name, path.join(path.dirname(process.execPath), path.basename(name))].find(
      (candidate) => fs.existsSync(candidate),
    );
    if (file === undefined) throw new Fault('unavailable', `cannot find the C library ${name}`);
    return openLibrary(path.resolve(file), name, true);
  }
  const stem = `lib${name.replace(/^(-l|lib)/, '')}`;
  const plain = isFileName ? name : stem + koffi().extension;
  const searched = [...folders, ...libraryFolders()];
  const present = searched.flatMap((folder) =>
    (isFileName ? [plain] : [plain, ...versionsIn(folder, stem)])
      .map((file) => path.join(folder, file))
      .filter((file) => fs.existsSync(file)),
  );
  let failure: unknown;
  // The loader knows further folders. A plain `.so` may be a linker script, which it refuses.
  for (const file of [...present, plain]) {
    try {
      return openLibrary(file, name, true);
    } catch (thrown) {
      failure ??= thrown;
    }
  }
  throw present.length > 0 ? failure : missingLibrary(name, install);
}

function libraryFolders(): string[] {
  const { LD_LIBRARY_PATH = '', DYLD_LIBRARY_PATH = '' } = process.env;
  const triplet = `${builtin('os').machine()}-linux-gnu`;
  const system = `/usr/local/lib:/opt/homebrew/lib:/usr/lib/${triplet}:/usr/lib64:/usr/lib:/lib`;
  return `${LD_LIBRARY_PATH}:${DYLD_LIBRARY_PATH}:${system}`.split(':').filter(Boolean);
}

/** Without its development package, a library is only there as `libz.so.1` or the like. */
function versionsIn(folder: string, stem: string): string[] {
  try {
    return builtin('fs')
      .readdirSync(folder)
      .filter(
        (file) => file.startsWith(stem) && /^(-[\d.]+)?\.so\.\d+$/.test(file.slice(stem.length)),
      )
      .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));
  } catch {
    return [];
  }
}

export function addressOf(library: Library, symbol: string): bigint | undefined {
  try {
    return koffi().address(library.symbol(symbol));
  } catch {
    return undefined;
  }
}

export function standardFunction<Call>(name: string, result: string, params: string[]): Call {
  return standardLibraries()[0].func(name, result, params) as Call;
}
