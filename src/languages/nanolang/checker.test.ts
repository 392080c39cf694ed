import { expect, test } from 'vitest';
import { compile } from '../../index.js';

const TYPES = `struct Point { x: int, y: int }
union Shape { Dot { at: Point }, Empty {} }
enum Mode { Off, On }
extern fn beep(times: int) -> void
fn twice(n: int) -> int { n * 2 }
`;

function faultsOf(source, severity = 'error') {
  const { diagnostics } = compile(source, { filename: 'main.nano' });
  return diagnostics.filter((fault) => fault.severity === severity);
}

const inMain = (body) => `${TYPES}fn main() -> int {\n${body}\nreturn 0 }`;

test.each([
  ['let x: float = 1', '`x` must be float, but this is int'],
  ['let mut x = 1 set x "a"', '`x` must be int, but this is string'],
  ['let x = 1 set x 2', '`x` is immutable'],
  ['for i in (range 0 2) { set i 1 }', '`i` is immutable'],
  ['(twice 1.0)', 'The argument `n` of `twice` must be int, but this is float'],
  ['(twice 1 2)', '`twice` takes 1 argument, but has 2'],
  ['(println 1 + 2.0)', '`+` cannot take int and float'],
  ['(println 1.0 % 2.0)', '`%` cannot take float and float'],
  ['(println (+ 1 2 3))', '`+` takes two operands, but has 3'],
  ['let p = Point { x: 1, y: 2 } (println p == p)', '`==` cannot take Point and Point'],
  ['(println [1, "a"])', 'Each item must be int, but this is string'],
  ['let xs = [] (array_push xs 1) (array_push xs "a")', 'must be int, but this is string'],
  ['let xs = [] (array_push xs xs)', 'but this is array<_>'],
  ['while 1 { }', 'A condition must be bool, but this is int'],
  ['let x = (cond (true 1) (else "a"))', 'must be int, but this is string'],
  ['return "a"', 'The result must be int, but this is string'],
  ['if true { let x = 1 } (println x)', 'There is no variable `x`'],
  ['(twise 1)', 'There is no function `twise`'],
  ['let p: Pont = 1', 'There is no type `Pont`'],
  ['let p = Point { x: 1 }', 'This Point lacks `y`'],
  ['let p = Point { x: 1, y: 2 } (println p.z)', 'Point has no field `z`'],
  ['let s = Shape.Line {}', 'Shape has no variant `Line`'],
  ['match Shape.Empty {} { Empty(e) => (println e.at) }', 'Shape.Empty has no field `at`'],
  ['let m = Mode.Auto', 'Mode has no member `Auto`'],
  ['let t = (1, 2) (println t.2)', '(int, int) has no field `2`'],
  ['while true { let f = fn() -> void { break } }', '`break` is not in a loop'],
  ['twice', 'This does nothing as a statement'],
  ['(+ 1 2)', 'This does nothing as a statement'],
  ['(beep 1)', 'must be marked unsafe'],
  ['let r = (range 0 2)', 'only follows `for … in`'],
  ['perform Log.line("a")', '`Log` is no effect with an operation `line`'],
])('rejects %s', (body, message) => {
  const faults = faultsOf(inMain(body));
  expect(faults.map(({ line, message }) => [line, message])).toEqual([
    [7, expect.stringContaining(message)],
  ]);
});

test.each([
  ['fn f(n: int) -> int { if n > 0 { return 1 } }', 'can reach its end without returning int'],
  ['fn f() -> int { while true { break } }', 'can reach its end without returning int'],
  ['fn twice(n: int) -> int { n }', 'The function `twice` is defined twice'],
  ['fn abs(n: int) -> int { n }', '`abs` is a builtin function'],
  ['pure fn f() -> int { (twice 1) }', 'A pure function cannot call `twice`'],
  ['pure fn f() -> void { while false { } }', 'A pure function cannot loop'],
  ['shadow nothing { assert true }', 'There is no function `nothing`'],
  ['let a: int = b let b: int = 1', '`b` is used before it has a value'],
  ['fn f(x: T) -> int { (f [x]) } let n = (f 1)', 'is used with ever more types'],
  ['import "nowhere.nano"', 'There is no module `nowhere.nano`'],
])('rejects the declaration %s', (declaration, message) => {
  const faults = faultsOf(`${inMain('')}\n${declaration}`);
  expect(faults.map((fault) => fault.message)).toEqual([expect.stringContaining(message)]);
});

test.each([
  'let m: Mode = 1 let b: u8 = m let n: int = b + m',
  'unsafe { (beep 1) }',
  'let max = 1 (println (max max 2))',
  'let m = Mode.On if m == Mode.Off {} else { }',
  'let LIMIT = 1 if LIMIT < 2 { }',
  'let ids: int = (list_int_new) (list_int_push ids 1)',
])('accepts %s', (body) => {
  expect(faultsOf(inMain(body))).toEqual([]);
});

test('a program needs `main`, and a library does not', () => {
  expect(faultsOf('fn f() -> int { 1 }')).toMatchObject([{ code: 'missing-main' }]);
  expect(faultsOf('pub fn f() -> int { 1 }')).toEqual([]);
});

test('finds every fault in one pass, with hints', () => {
  expect(
    faultsOf(inMain('let total = 1\nset total 2\n(println totl)\nlet f: float = 2')),
  ).toMatchObject([
    { line: 8, column: 5, hint: 'Declare it on line 7 with `let mut`.' },
    { line: 9, column: 10, hint: 'Did you mean `total`?' },
    { line: 10, column: 16, hint: expect.stringContaining('cast_float') },
  ]);
});

test('goes on after a syntax error', () => {
  const faults = faultsOf(inMain('if true { x = 1 }\nlet = 2\nset p.x 1'));
  expect(faults.map(({ line }) => line)).toEqual([7, 8, 9]);
});

test('warns of a missing shadow and of a missing arm', () => {
  const warnings = faultsOf(inMain('match Shape.Empty {} { Dot(d) => { } }'), 'warning');
  expect(warnings.map(({ code }) => code)).toEqual(['missing-shadow', 'inexhaustive']);
});
