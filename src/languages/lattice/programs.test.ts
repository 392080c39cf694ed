import { expect, test } from 'vitest';
import { folderWith, koine, node, prints, runFiles } from '../../../fixtures/harness.js';

const TRY = 'fn t(f: Fn) { print(try { f(0) } catch e { e.message }) }\n';

prints(
  'the corners of the builtins agree with the reference',
  '.lat',
  `fn main() {
    print([3, 1, 2].sort(|a, b| b - a), [3, 1, 2].sort(|a, b| a < b), to_int("12\\n"), chr(256))
    print(iter([0, 2]).filter(|x| x).collect(), Ref::new("abc").len())
    print(regex_find_all("a*", "baab"), regex_replace("a*", "baab", "-"))
    print(json_stringify([Ref::new(1), Buffer::new(2)]), yaml_parse("no: [yes, No, 'no']"))
    flux xs = [[1]]
    track(xs)
    xs.push([2])
    print(len(history("x" + "s")))
    sublimate(xs)
    try { xs[0].push(2) } catch e { print(e.message, e.stack) }
}`,
  `[3, 2, 1] [1, 2, 3] 12 ?
[2] 3
[aa] b-b
[1,[0,0]] {"no": [true, false, no]}
1
cannot modify a sublimated value [main() at line 11, <script> at line 1]
`,
);

prints(
  'a Ref is frozen with what it holds, and searches the values of a Map',
  '.lat',
  `${TRY}flux r = Ref::new([1])
let other = r
freeze(r)
other.push(2)
print(r.get(), phase_of(other.get()))
flux circle = Ref::new(nil)
circle.set([circle])
let m = Ref::new(json_parse('{"k": "v"}'))
print(phase_of(freeze(circle)), m.contains("k"), m.contains("v"), [1].each(|x| x))
t(|_| json_parse("9223372036854775808"))`,
  `[1, 2] crystal
crystal false true nil
json_parse error at position 19: integer out of signed 64-bit range
`,
);

prints(
  'a defer at the top level waits for main',
  '.lat',
  'let x = 1\ndefer { print("first", x) }\ndefer { print("second") }\nfn main() { x = 2  print("main") }',
  'main\nsecond\nfirst 2\n',
);

prints(
  'contracts see every way out of a function',
  '.lat',
  `${TRY}fn f(x: Int) -> Int require x > 0, "positive" ensure |r| { r < 10 } { if x == 3 { return 30 }  x }
t(|_| f(0))  t(|_| f(3))  t(|_| f(4))`,
  "require failed in 'f': positive\nensure failed in 'f': condition not met\n4\n",
);

prints(
  'numbers keep 64 bits, and names are only names',
  '.lat',
  `let debugger = 9223372036854775807
let Object = Map::new()
Object["__proto__"] = debugger + 1
Object["10"] = -6 % 3
fn deep(n: Int) -> Int { if n == 0 { 0 } else { 1 + deep(n - 1) } }
print(Object, 123456.5, json_stringify([0.1, 2.0, 0.00390625]), deep(100000), min(1, 2.0) / 2)`,
  '{"__proto__": -9223372036854775808, "10": 0} 123456 [0.10000000000000001,2,0.00390625] 100000 0\n',
);

prints(
  'the ORM binds values and quotes the columns of data',
  '.lat',
  `${TRY}import "lib/orm" as orm
flux schema = Map::new()
schema["id"] = "INTEGER PRIMARY KEY"
schema["order"] = "TEXT"
let Note = orm.model(orm.connect(":memory:"), "notes", schema)
Note.create_table(0)
flux row = Map::new()
row["order"] = "'); DROP TABLE notes; --"
print(Note.find(Note.create(row)))
flux odd = Map::new()
odd["id\` = 7, \`order"] = "x"
t(|_| Note.update(1, odd))
print(Note.count(0), Note.find(7))`,
  `{"id": 1, "order": '); DROP TABLE notes; --}\nsqlite.exec: no such column: id\` = 7, \`order\n1 nil\n`,
);

prints(
  'sockets serve tasks on loopback',
  '.lat',
  `flux port = 20000 + pid() % 20000
flux server = nil
while server == nil { server = try { tcp_listen("127.0.0.1", port) } catch e { port += 1  nil } }
scope {
    spawn {
        let peer = tcp_accept(server)
        tcp_read(peer)
        tcp_write(peer, "HTTP/1.1 200 OK\\r\\nContent-Length: 2\\r\\n\\r\\nhi")
        tcp_close(peer)
    }
    spawn { let reply = http_get("http://127.0.0.1:\${port}/")  print(reply.status, reply.body) }
}
tcp_close(server)`,
  '200 hi\n',
);

test("what needs the reference's VM says so", async () => {
  const { stderr } = await runFiles({ 'main.lat': 'load_bytecode("a.latc")' });
  expect(stderr).toContain('load_bytecode() is not available');
});

prints(
  'tokenize and is_complete read text as the reference does',
  '.lat',
  `print(tokenize('fix n = 0x1_0 /* /* */ */\\n"a\\\\x41\${n ?? 2.50}"').map(|t| "\${t.line}:\${t.type}:\${t.text}"))
print(tokenize("x")[0], tokenize("'open"), ["f(", '"\${"("}"', "a $"].map(is_complete))`,
  `[1:fix:fix, 1:identifier:n, 1:=:=, 1:integer:16, 2:INTERP_START:aA, 2:identifier:n, 2:??:??, 2:float:2.5, 2:INTERP_END:]
Token { type: identifier, text: x, line: 1 } nil [false, true, false]
`,
);

prints(
  'exec_argv stops a command that writes too much',
  '.lat',
  `${TRY}flux limits = Map::new()
limits["max_stdout_bytes"] = 10
t(|_| exec_argv("yes", [], nil, limits))`,
  'exec_argv: stdout exceeded max_stdout_bytes (10 bytes)\n',
);

test('glob has braces, escapes and named classes', async () => {
  const patterns = ['{b,a{2,1}}.*', '\\{c\\}', '[[:alpha:]][[:digit:]].txt', '{b.md'];
  const main = `for p in ${JSON.stringify(patterns)} { print(glob(p)) }`;
  const files = { 'main.lat': main, 'a1.txt': '', 'a2.txt': '', 'b.md': '', '{c}': '' };
  expect((await runFiles(files)).stdout).toBe(
    '[b.md, a2.txt, a1.txt]\n[{c}]\n[a1.txt, a2.txt]\n[]\n',
  );
});

test('long chains and literals compile', async () => {
  const count = (length: number): number[] => Array.from({ length }, (_, index) => index);
  const chain = count(2000).map((n) => `if x == ${n} { ${n} }`);
  const source = `let x = 1999\nprint(${count(10_000).join(' + ')}, len([${count(100_000)}]), ${chain.join(' else ')})`;
  expect((await runFiles({ 'main.lat': source })).stdout).toBe('49995000 100000 1999\n');
});

test('JavaScript passes structs and enums, and is imported in turn', async () => {
  const cwd = folderWith({
    'twice.mjs': 'export const twice = (x) => x * 2;',
    'lib.lat': `import { twice } from "./twice.mjs"
struct P { x: Int }
enum E { A(Int) }
fn shift(p: P) -> P { p.x = twice(p.x)  p }
fn wrap(n: Int) -> E { E::A(n) }
fn unwrap(e: E) -> Int { match e { E::A(n) => n } }`,
    'app.mjs': `import * as lib from './out.mjs';
console.log(JSON.stringify([lib.shift({ x: 2 }), lib.wrap(1), lib.unwrap(lib.wrap(5))]));`,
  });
  await koine(['bundle', 'lib.lat', '-o', 'out.mjs'], { cwd });
  expect((await node(['app.mjs'], { cwd })).stdout).toBe('[{"x":4},{"tag":"A","payload":[1]},5]\n');
});

test('the REPL keeps definitions, and reads on when an entry is unfinished', async () => {
  const stdin =
    'flux xs = [1]\nfn f(n: Int) -> Int {\n n + k\n}\nlet k = 2\nxs.push(f(1))\nlet = 1\nxs\n"s"\n';
  expect((await koine(['repl', 'lattice'], { stdin })).stdout).toBe('[1, 3]\n"s"\n');
});
