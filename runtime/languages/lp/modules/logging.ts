import { paint } from '../../../host/colours.js';
import { appendFile } from '../../../host/files.js';
import { flush, writeBytes } from '../../../host/output.js';
import { orMarker } from '../../../values/errors.js';
import { datetimeNow } from './time.js';

const LEVELS = ['DEBUG', 'INFO', 'WARNING', 'ERROR', 'CRITICAL'];
const COLOURS = ['cyan', 'green', 'yellow', 'red', 'magenta'] as const;

let threshold = 1;
let isEnabled = true;
let file: string | undefined;

function log(level: number, message: string): null {
  if (!isEnabled || level < threshold) return null;
  const [tag, line, path] = [`[${LEVELS[level]}]`, ` ${datetimeNow()} | ${message}\n`, file];
  writeBytes(paint(COLOURS[level], tag) + line);
  if (path !== undefined) orMarker(undefined, () => appendFile(path, tag + line, 'latin1'));
  return null;
}

export const loggingDebug = (message: string): null => log(0, message);
export const loggingInfo = (message: string): null => log(1, message);
export const loggingWarning = (message: string): null => log(2, message);
export const loggingError = (message: string): null => log(3, message);
export const loggingCritical = (message: string): null => log(4, message);
export const loggingGetLevel = (): string => LEVELS[threshold];

export function loggingSetLevel(name: string): null {
  if (LEVELS.includes(name)) threshold = LEVELS.indexOf(name);
  return null;
}

export function loggingSetFile(path: string): null {
  orMarker(undefined, () => appendFile((file = path), ''));
  return null;
}

export function loggingEnable(): null {
  isEnabled = true;
  return null;
}

export function loggingDisable(): null {
  isEnabled = false;
  return null;
}

export function loggingFlush(): null {
  flush();
  return null;
}
