import { expect, test } from 'vitest';
import { prints, runFiles } from '../../../fixtures/harness.js';

prints(
  'commands overlap up to the number of workers, also inside functions and callbacks',
  '.lt',
  `state := {running: 0, most: 0}
   fn visit(n) {
     state.running += 1
     state.most = max([state.most, state.running])
     # A command ends only once all four of its round have started.
     round := n / 4
     wait := "until [ $(ls | grep -c '^round\${round}-') = 4 ]; do sleep 0.01; done"
     proc.exec("touch round\${round}-\${n}; \${wait}")
     state.running -= 1
   }
   parallel n in 0..8 workers=4 { each([n], visit) }
   print(state)`,
  '{most: 4, running: 0}\n',
);

prints(
  'blocks nest',
  '.lt',
  `events := []
   parallel a in [1, 2] workers=2 {
     parallel b in [1, 2] workers=2 {
       push(events, "start")
       time.sleep(1)
       push(events, "end")
     }
   }
   print(events)`,
  '[start, start, start, start, end, end, end, end]\n',
);

prints(
  'the earliest return counts, once every item has finished',
  '.lt',
  `fn first(items) {
     parallel n in items workers=3 {
       if n == 0 { continue }
       parallel m in [n] { return m == 1 ? null : m }
     }
     return "none"
   }
   fn slow() {
     parallel n in [30, 0] workers=2 {
       try { if n { time.sleep(n) } return n } catch e {} finally { print("done \${n}") }
     }
   }
   print([first([0, 2, 3]), first([1, 2]), first([0]), slow()])`,
  'done 0\ndone 30\n[2, null, none, 30]\n',
);

test('stop waits for the other items', async () => {
  const source =
    'parallel n in [1, 2] workers=1 {\n if n == 1 { stop 260 }\n print(n)\n}\nprint(3)';
  expect(await runFiles({ 'main.lt': source })).toEqual({ stdout: '2\n', stderr: '', status: 4 });
});

test("one item's handler does not cost another's error its place", async () => {
  const source = 'parallel n in [1, 0] workers=2 {\n  1 / n\n  time.sleep(5) or 0\n}';
  expect((await runFiles({ 'main.lt': source })).stderr).toContain('(main.lt:2:3)');
});
