// `gui`, as LP's console fallback: a few calls print a line, and no window opens.
import { readLine } from '../../../host/input.js';
import { printText } from '../builtins.js';

/** The fallback has one handle for every widget. */
const HANDLE = 1;

function announce(line: string): number {
  printText(`[GUI] ${line}\n`);
  return HANDLE;
}

export const guiWindow = (title: string, width: number, height: number): number =>
  announce(`Window: ${title} (${width}x${height})`);
export const guiLabel = (_parent: number, text: string): number => announce(`Label: ${text}`);
export const guiButton = (_parent: number, text: string): number => announce(`Button: ${text}`);
export const guiRun = (): null => printText('[GUI] Event loop (no-op)\n');
export const guiMessageBox = (title: string, message: string): null =>
  printText(`[${title}] ${message}\n`);
export const guiRgb = (red: number, green: number, blue: number): number =>
  red | (green << 8) | (blue << 16);

export function guiConfirm(title: string, message: string): boolean {
  printText(`[${title}] ${message} (y/n) `);
  return readLine('latin1')?.[0] === 'y';
}

// What the calls with nothing to show on a console give: a handle, an empty answer or nothing.
export const guiWidget = (): number => HANDLE;
export const guiNoAnswer = (): string => '';
export const guiNoEffect = (): null => null;
