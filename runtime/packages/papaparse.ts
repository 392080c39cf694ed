// The package is CommonJS. Behind `require`, it runs only once it is used, and bundles can drop it.
import type * as Papa from 'papaparse';

export function papaparse(): typeof Papa {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require('papaparse');
}
