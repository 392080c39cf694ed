import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RUNS } from '../../scripts/properties.js';
import { readCsv, writeCsv } from './csv.js';

test('rows go there and back', () => {
  const field = fc.string({ unit: fc.constantFrom(...'a ,;"\r\n😀') });
  const dialect = fc.record({
    delimiter: fc.constantFrom(',', ';'),
    lineEnd: fc.constantFrom('\n', '\r\n'),
    keepBlankLines: fc.boolean(),
  });
  const table = fc.array(fc.array(field, { minLength: 1 }));
  const property = fc.property(table, dialect, (rows, options) => {
    expect(readCsv(writeCsv(rows, options), options)).toEqual(rows);
  });
  fc.assert(property, RUNS);
});

test('takes a BOM, blank lines and no final line end', () => {
  expect(readCsv('\ufeff"a",b\r\n\r\n5" nail,')).toEqual([
    ['a', 'b'],
    ['5" nail', ''],
  ]);
});

test('takes mixed line ends, and text after a closing quote', () => {
  expect(readCsv('a\r"b\r\n"\r\n"c" d"e,""\n""\n')).toEqual([
    ['a'],
    ['b\r\n'],
    ['c d"e', ''],
    [''],
  ]);
});

test('takes the bytes of UTF-16', () => {
  const bytes = Buffer.from('\ufeffé,1\r\n', 'utf16le');
  expect(readCsv(bytes.toString('latin1'))).toEqual([['\xc3\xa9', '1']]);
  expect(readCsv(bytes.swap16().toString('latin1'))).toEqual([['\xc3\xa9', '1']]);
});

test('refuses a quote that is never closed', () => {
  expect(() => readCsv('a,b\n1,"2\n3,4\n')).toThrow('line 2 column 3');
});
