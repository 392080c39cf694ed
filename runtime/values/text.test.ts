import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RUNS } from '../../scripts/properties.js';
import { decodeBase64, encodeBase64 } from './base64.js';
import { bytesFromText, bytesToText, trimAscii, upperAscii } from './bytes.js';
import { decodeQuery, encodeQuery } from './percent-encoding.js';
import * as text from './text.js';

const unit = fc.constantFrom('a', 'b', ' ', '%', '&', 'à', '\ufffd', '😀', '𝒳');
const strings = fc
  .tuple(fc.string({ unit }), fc.constantFrom(1, 100))
  .map(([part, count]) => part.repeat(count));
const index = fc.integer({ min: -12, max: 12 });

test('strings behave as arrays of code points, also when several alternate', () => {
  const property = fc.property(fc.array(strings), index, index, (all, start, end) => {
    for (const string of [...all, ...all]) {
      const points = [...string];
      expect(text.textLength(string)).toBe(points.length);
      expect(text.textLength(text.concatenate(string, all[0]))).toBe([...(string + all[0])].length);
      expect(text.characterAt(string, start)).toBe(points[start]);
      expect(text.sliceText(string, start, end)).toBe(points.slice(start, end).join(''));
      expect(text.findText(string, 'b', Math.abs(end))).toBe(points.indexOf('b', Math.abs(end)));
    }
  });
  fc.assert(property, RUNS);
});

test('order is by code point, which is also the order of UTF-8', () => {
  const property = fc.property(strings, strings, (a, b) => {
    expect(Math.sign(text.compareText(a, b))).toBe(Buffer.compare(Buffer.from(a), Buffer.from(b)));
  });
  fc.assert(property, RUNS);
});

test('padding, trimming, replacing and splitting are literal', () => {
  expect(text.padStart('😀', 4, 'a𝒳')).toBe('a𝒳a😀');
  expect(text.trim('😀😁x😀', '😀')).toBe('😁x');
  expect(text.replaceAll('a.a', 'a', '$&')).toBe('$&.$&');
  expect(text.splitText('a,,b,c', ',', 2)).toEqual(['a', '', 'b,c']);
  expect(text.countText('aaaaa', 'aa')).toBe(2);
  expect(bytesToText(upperAscii(trimAscii(bytesFromText(' voilà'))))).toBe('VOILà');
});

test('bytes, base64 and query strings go there and back', () => {
  const property = fc.property(strings, (string) => {
    const bytes = bytesFromText(string);
    expect(encodeBase64(bytes)).toBe(Buffer.from(string).toString('base64'));
    expect(bytesToText(decodeBase64(encodeBase64(bytes, 'url')))).toBe(string);
    expect(decodeQuery(encodeQuery([[string, string]]))).toEqual([[string, string]]);
  });
  fc.assert(property, RUNS);
  expect(decodeBase64('a*b=')).toBeUndefined();
});

test('a slice of a slice counts from its own start', () => {
  const points = [...'a😀→'.repeat(200), '!', ...'b'.repeat(400)];
  let rest = points.join('');
  while (points.length > 3) {
    rest = text.sliceText(rest, 2, -1);
    points.splice(0, 2);
    points.pop();
    expect(rest).toBe(points.join(''));
    expect(text.textLength(rest)).toBe(points.length);
    expect(text.characterAt(rest, 1)).toBe(points[1]);
    expect(text.characterAt(rest, points.length)).toBeUndefined();
    expect(text.findText(rest, '!', 1)).toBe(points.indexOf('!', 1));
  }
});
