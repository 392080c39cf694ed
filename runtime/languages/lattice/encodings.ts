// The modules `crypto` and `regex`.
import { hexDigest } from '../../host/digest.js';
import { builtin } from '../../host/node.js';
import { decodeBase64, encodeBase64 } from '../../values/base64.js';
import { bytesToArray } from '../../values/bytes.js';
import { percentDecode, percentEncode } from '../../values/percent-encoding.js';
import { posixDialect } from '../../values/regex-posix.js';
import { compileRegex, type Regex } from '../../values/regex.js';
import { asInt, asString } from './arguments.js';
import { ByteBuffer } from './buffers.js';
import { fail, prefixing } from './errors.js';
import type { Value } from './values.js';

export const md5 = (text: Value): Value => hexDigest('md5', asString(text, 'md5'));
export const sha256 = (text: Value): Value => hexDigest('sha256', asString(text, 'sha256'));
export const sha512 = (text: Value): Value => hexDigest('sha512', asString(text, 'sha512'));
export const uuid = (): Value => builtin('crypto').randomUUID();

export function hmacSha256(key: Value, text: Value): Value {
  const hmac = builtin('crypto').createHmac('sha256', bytesToArray(asString(key, 'hmac_sha256')));
  return hmac.update(asString(text, 'hmac_sha256'), 'latin1').digest('hex');
}

export function randomBytes(given: Value): Value {
  const count = asInt(given, 'random_bytes');
  if (count < 0 || count > 2 ** 20) fail('random_bytes: n must be 0..1048576');
  return new ByteBuffer(builtin('crypto').randomBytes(count));
}

export const base64Encode = (bytes: Value): Value => encodeBase64(asString(bytes, 'base64_encode'));
export const urlEncode = (bytes: Value): Value => percentEncode(asString(bytes, 'url_encode'));
export const urlDecode = (text: Value): Value =>
  percentDecode(asString(text, 'url_decode'), 'form');

export function base64Decode(given: Value): Value {
  const text = asString(given, 'base64_decode').replace(/[ \r\n]+$/, '');
  if (text.length % 4 !== 0) fail('base64_decode: invalid input length (must be multiple of 4)');
  return (
    (/[^A-Za-z\d+/=]/.test(text) ? undefined : decodeBase64(text)) ??
    fail('base64_decode: invalid character in input')
  );
}

function regexOf(name: string, pattern: Value, flags: Value): Regex {
  const [source, letters] = [asString(pattern, name), asString(flags, name)];
  const stranger = /[^im]/.exec(letters);
  if (stranger) fail(`regex error: invalid flag '${stranger[0]}'`);
  return prefixing('regex error: ', () => compileRegex(posixDialect, source, letters));
}

export function regexMatch(pattern: Value, text: Value, flags: Value = ''): Value {
  return regexOf('regex_match', pattern, flags).find(asString(text, 'regex_match')) !== null;
}

/** Empty matches do not count, here and in `regex_replace`. */
export function regexFindAll(pattern: Value, text: Value, flags: Value = ''): Value {
  return regexOf('regex_find_all', pattern, flags)
    .findAll(asString(text, 'regex_find_all'))
    .flatMap(([found]) => found || []);
}

export function regexReplace(
  pattern: Value,
  text: Value,
  replacement: Value,
  flags: Value = '',
): Value {
  const literal = asString(replacement, 'regex_replace');
  return regexOf('regex_replace', pattern, flags).replace(
    asString(text, 'regex_replace'),
    ([found]) => found && literal,
  );
}
