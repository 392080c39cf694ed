// Compiling is synchronous, yet a run should load only the parts of the compiler that it needs. So
// a part that is missing interrupts the compilation, which starts again once the part is there.
import { LANGUAGES } from '../languages/index.js';
import type { FrontEnd, Language } from './front-end.js';

export class Missing {
  constructor(readonly part: Lazy<unknown>) {}
}

export class Lazy<Part> {
  private part: Part | undefined;

  constructor(private readonly fetch: () => Promise<Part>) {}

  get(): Part {
    if (this.part === undefined) throw new Missing(this);
    return this.part;
  }

  provide(part: Part): void {
    this.part = part;
  }

  async load(): Promise<Part> {
    return (this.part ??= await this.fetch());
  }
}

export async function withParts<Result>(work: () => Result): Promise<Result> {
  for (;;) {
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof Missing)) throw thrown;
      await thrown.part.load();
    }
  }
}

const frontEnds = new Map<Language, Lazy<FrontEnd>>();

export function frontEndOf(language: Language): Lazy<FrontEnd> {
  if (!frontEnds.has(language)) frontEnds.set(language, new Lazy(language.load));
  return frontEnds.get(language) as Lazy<FrontEnd>;
}

export const javaScriptReader = new Lazy(() => import('./javascript.js'));

export async function loadAllParts(): Promise<void> {
  await Promise.all([javaScriptReader, ...LANGUAGES.map(frontEndOf)].map((part) => part.load()));
}
