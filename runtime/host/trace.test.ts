import { expect, test } from 'vitest';
import { runFiles } from '../../fixtures/harness.js';

test.each([
  ['main.h64', 'func main {\n  print([1][5])\n}\n', ['main (main.h64:2:9)']],
  ['main.lat', 'fn main() {\n  [1][5]\n}\n', ['main (main.lat:2:3)']],
  ['main.lp', 'def main():\n  raise ValueError("x")\n', ['main (main.lp:2:9)']],
  ['main.lat', 'f()\nfn f() {\n  [1][5]\n}\n', ['f (main.lat:3:3)', 'main.lat:1:1']],
])('a trace of %s shows only the calls that were written', async (name, source, frames) => {
  const { stderr } = await runFiles({ [name]: source });
  expect(stderr.match(/(?<=^ {2}at ).*/gm)).toEqual(frames);
});
