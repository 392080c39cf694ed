// `path`, `uri` and `wildcard`.
import { matchesWildcard } from '../../../host/glob.js';
import { builtin } from '../../../host/node.js';
import { bytesFromText, bytesToText } from '../../../values/bytes.js';
import { percentDecode, percentEncode } from '../../../values/percent-encoding.js';
import { fail, ValueError } from '../errors.js';
import { expectStr } from '../expect.js';
import type { Value } from '../values.js';

const withoutLastSlashes = (text: string): string => text.replace(/(?<=[^/])\/+$/, '');
const upToLastSlash = (text: string): string => text.slice(0, text.lastIndexOf('/') + 1);

function joinTwo(first: string, second: string): string {
  return first === '' ? second : `${first.replace(/\/$/, '')}/${second.replace(/^\/+/, '')}`;
}

export const path = {
  sep: (): string => builtin('path').sep,
  join: (...parts: Value[]): string => parts.flat().map(expectStr).reduce(joinTwo, ''),
  basename: (text: Value): string => expectStr(text).replace(/^.*\//s, ''),
  dirname: (text: Value): string => withoutLastSlashes(upToLastSlash(expectStr(text))),
  normalize: (text: Value): string =>
    withoutLastSlashes(builtin('path').normalize(expectStr(text))),
  make_abs: (text: Value): string => builtin('path').resolve(expectStr(text)),
  is_abs: (text: Value): boolean => builtin('path').isAbsolute(expectStr(text)),
};

const isLocal = (protocol: string | null): boolean => protocol === 'file' || protocol === 'vfs';

/** The start of a normalised URI, and its path, still encoded. A local URI has no host. */
function split(address: Value): [origin: string, path: string] {
  const text = expectStr(address);
  const protocol = uri.get_protocol(text);
  if (protocol === null) {
    const isHost = /^[\w-]+(\.[\w-]+)*\.(org|com|net|io|dev|eu|uk|\w+:\d+)\//.test(text);
    return split(isHost ? `https://${text}` : uri.from_disk_path(text));
  }
  if (isLocal(protocol)) return [`${protocol}://`, uri.encode_path(uri.to_file_or_vfs_path(text))];
  const [, host, rest] = /:\/\/([^/?#]*)([^?#]*)/.exec(text) as RegExpExecArray;
  return [`${protocol}://${host.toLowerCase()}`, `/${rest}`.replace(/\/+/g, '/')];
}

function withPath(address: Value, change: (path: string, isLocal: boolean) => string): string {
  const [origin, rest] = split(address);
  return origin + change(rest, origin.endsWith('/'));
}

export const uri = {
  encode_path: (text: Value): string =>
    percentEncode(bytesFromText(expectStr(text))).replaceAll('%2F', '/'),
  unencode_path: (text: Value): string =>
    bytesToText(percentDecode(bytesFromText(expectStr(text)))),
  from_disk_path: (text: Value): string => `file://${uri.encode_path(path.normalize(text))}`,
  from_vfs_path: (text: Value): string => `vfs://${uri.encode_path(path.normalize(text))}`,
  get_protocol: (address: Value): string | null =>
    /^(.*?):\/\//s.exec(expectStr(address))?.[1].toLowerCase() ?? null,
  to_file_or_vfs_path(address: Value): string {
    if (!isLocal(uri.get_protocol(address))) fail(ValueError, `not a file or vfs URI: ${address}`);
    return path.normalize(uri.unencode_path(expectStr(address).replace(/^.*?:\/\//, '')));
  },
  get_path(address: Value): string {
    const [origin, rest] = split(address);
    return origin.endsWith('/') ? uri.unencode_path(rest) : rest;
  },
  normalize: (address: Value): string => split(address).join(''),
  basename: (address: Value): string => path.basename(uri.get_path(address)),
  dirname: (address: Value): string =>
    withPath(address, (rest, isLocal) =>
      isLocal || rest.endsWith('/') ? path.dirname(rest) : upToLastSlash(rest),
    ),
  add_part: (address: Value, part: Value): string =>
    withPath(address, (rest) => joinTwo(rest, uri.encode_path(uri.unencode_path(part)))),
  traverse_up: (address: Value): string =>
    withPath(address, (rest) => {
      const whole = /^\.\.?$/.test(rest) ? uri.encode_path(path.make_abs(rest)) : rest;
      return upToLastSlash(withoutLastSlashes(whole));
    }),
};

export const wildcard = {
  match: (pattern: Value, text: Value): boolean =>
    matchesWildcard(expectStr(pattern), expectStr(text)),
};
