import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RUNS } from '../../scripts/properties.js';
import { strptime } from './date-parsing.js';
import { fromEpoch, strftime, toEpoch } from './dates.js';

test('formats as C does', () => {
  const format = '%c|%j %U %W %G-%V %u|%-d %I%p %z %s %%F %Q';
  expect(strftime(format, fromEpoch(1609679109, 'utc'))).toBe(
    'Sun Jan  3 13:05:09 2021|003 01 00 2020-53 7|3 01PM +0000 1609679109 %F %Q',
  );
});

test('what is formatted is parsed back', () => {
  const formats = fc.constantFrom('%FT%T', '%A, %d %B %Y (%r)', '%Y%j%H%M%S', '%c');
  const property = fc.property(
    fc.integer({ min: -1e10, max: 1e11 }),
    formats,
    (seconds, format) => {
      const { time, rest } = strptime(strftime(format, fromEpoch(seconds, 'utc')), format);
      expect([toEpoch(time, 'utc'), rest]).toEqual([seconds, '']);
    },
  );
  fc.assert(property, RUNS);
});

test('local time agrees with Date', () => {
  const seconds = new Date(2024, 6, 4, 15, 30).getTime() / 1000;
  const time = fromEpoch(seconds, 'local');
  expect([strftime('%F %R', time), toEpoch(time, 'local')]).toEqual(['2024-07-04 15:30', seconds]);
});
