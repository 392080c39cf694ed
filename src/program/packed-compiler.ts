// The entry of a packed compiler, which holds one front end.
import { languageNamed } from '../languages/index.js';
import { compileNow } from './compile.js';
import type { Request, Result } from './compiled.js';
import type { FrontEnd, Language } from './front-end.js';
import { frontEndOf, Missing } from './lazy.js';

export interface PackedCompiler {
  /** Gives nothing for a program that also needs another part of the compiler. */
  compile(request: Request): Result | undefined;
}

export function compilerWith(frontEnd: FrontEnd): PackedCompiler['compile'] {
  return (request) => {
    frontEndOf(languageNamed(request.language) as Language).provide(frontEnd);
    try {
      return compileNow(request);
    } catch (thrown) {
      if (thrown instanceof Missing) return undefined;
      throw thrown;
    }
  };
}
