// The module hook behind `koine/register`.
import type { LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { inlineMapComment } from '../print/source-map.js';
import { installed } from '../program/installation.js';
import { describeErrors, SOURCE_FILE, transform } from './plugin.js';

export const load: LoadHook = async (url, context, nextLoad) => {
  if (!url.startsWith('file:') || !SOURCE_FILE.test(new URL(url).pathname))
    return nextLoad(url, context);
  const runtime = `${installed('standalone/').href}*.mjs`;
  const { code, map, errors } = await transform(
    fileURLToPath(url),
    {},
    { role: 'either', runtime },
  );
  if (code && map)
    return { format: 'module', source: code + inlineMapComment(map), shortCircuit: true };
  const error = new SyntaxError(describeErrors(errors));
  throw Object.assign(error, { stack: `SyntaxError: ${error.message}` });
};
