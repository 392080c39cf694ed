// Where Koine's own files are. The build puts all of the compiler's chunks directly in `dist/`.

/** The build replaces these with the package's version and a digest of its sources. */
declare const KOINE_VERSION: string;
declare const KOINE_BUILD: string;

export const version = (): string => KOINE_VERSION;
export const buildId = (): string => KOINE_BUILD;

export function installed(file: string): URL {
  return new URL(file, import.meta.url);
}

/** A language's runtime in one file, which loads quickly and needs nothing installed. */
export function standaloneRuntime(language: string): URL {
  return installed(`standalone/${language}.mjs`);
}
