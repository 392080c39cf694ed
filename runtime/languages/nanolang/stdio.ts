// C's streams. Nothing is buffered on the way out.
import { OpenFile } from '../../host/open-file.js';
import { bytesToText } from '../../values/bytes.js';
import type { Int } from '../../values/integer.js';
import { fail, orElse, statusOfAction, Unavailable } from './errors.js';
import { Handles } from './handles.js';
import { toByte } from './numbers.js';

const EOF = -1;
const ORIGINS = ['start', 'current', 'end'] as const;

interface Stream {
  readonly file: OpenFile;
  isAtEnd: boolean;
  hasFailed: boolean;
}

const streams = /* @__PURE__ */ new Handles<Stream>();

/** Gives -1 for a stream that is not open, or if the action fails. */
function using(handle: Int, action: (stream: Stream) => number): number {
  const stream = streams.get(handle);
  if (stream === undefined) return EOF;
  const result = orElse<number | undefined>(() => action(stream), undefined);
  stream.hasFailed ||= result === undefined;
  return result ?? EOF;
}

export function stdioFopen(path: string, mode: string): number {
  return orElse(
    () =>
      streams.add({
        file: new OpenFile(bytesToText(path), mode),
        isAtEnd: false,
        hasFailed: false,
      }),
    0,
  );
}

export function stdioFclose(handle: Int): number {
  const stream = streams.remove(handle);
  return stream ? statusOfAction(() => stream.file.close()) : EOF;
}

export function stdioFgetc(handle: Int): number {
  return using(handle, (stream) => {
    const byte = stream.file.readByte();
    stream.isAtEnd = byte === EOF;
    return byte;
  });
}

export function stdioFputc(code: Int, handle: Int): number {
  return using(handle, ({ file }) => {
    file.write(String.fromCharCode(toByte(code)), 'latin1');
    return toByte(code);
  });
}

export function stdioUngetc(code: Int, handle: Int): number {
  if (code === EOF) return EOF;
  return using(handle, (stream) => {
    stream.file.unreadByte(toByte(code));
    stream.isAtEnd = false;
    return toByte(code);
  });
}

export function stdioFseek(handle: Int, offset: Int, whence: Int): number {
  const origin = ORIGINS[Number(whence)];
  return using(handle, (stream) => {
    if (!origin || statusOfAction(() => stream.file.seek(Number(offset), origin)) !== 0) return EOF;
    stream.isAtEnd = false;
    return 0;
  });
}

export function stdioRewind(handle: Int): number {
  stdioClearerr(handle);
  return stdioFseek(handle, 0, 0);
}

export function stdioClearerr(handle: Int): number {
  const stream = streams.get(handle);
  if (stream) stream.isAtEnd = stream.hasFailed = false;
  return stream ? 0 : 1;
}

export const stdioFtell = (handle: Int): number => using(handle, ({ file }) => file.tell());
export const stdioFflush = (handle: Int): number => using(handle, () => 0);
export const stdioFeof = (handle: Int): number => Number(streams.get(handle)?.isAtEnd ?? true);
export const stdioFerror = (handle: Int): number => Number(streams.get(handle)?.hasFailed ?? true);

export function stdioFread(_address: Int, size: Int, count: Int, handle: Int): number {
  if (size === 0 || count === 0 || streams.get(handle) === undefined) return 0;
  return fail(
    'fread and fwrite take a raw address, which Koine has not: use fgetc and fputc',
    Unavailable,
  );
}

export const stdioFwrite = stdioFread;
