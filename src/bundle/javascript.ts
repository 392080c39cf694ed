import { build, type BuildOptions, type BuildResult, type Message } from 'esbuild';

/** Runs esbuild in memory. Its first error becomes an ordinary one, with the place in its text. */
export async function esbuild(options: BuildOptions): Promise<BuildResult<{ write: false }>> {
  try {
    return await build({
      bundle: true,
      platform: 'node',
      logLevel: 'silent',
      charset: 'utf8',
      ...options,
      write: false,
    });
  } catch (error) {
    const [first] = (error as { errors?: Message[] }).errors ?? [];
    if (first === undefined) throw error;
    const { location: at, text } = first;
    throw new Error(at ? `${at.file}:${at.line}:${at.column + 1}: ${text}` : text);
  }
}

/** CommonJS code that is bundled into an ES module still expects `require`. */
export const DEFINE_REQUIRE =
  "const require = globalThis.process?.getBuiltinModule?.('module').createRequire(import.meta.url);";

/** A user's JavaScript module together with the files that it imports, but not its packages. */
export async function bundleJavaScript(file: string): Promise<string> {
  const options: BuildOptions = {
    entryPoints: [file],
    format: 'esm',
    packages: 'external',
    sourcemap: 'inline',
  };
  const { text } = (await esbuild(options)).outputFiles[0];
  return text.includes('__require')
    ? (await esbuild({ ...options, banner: { js: DEFINE_REQUIRE } })).outputFiles[0].text
    : text;
}
