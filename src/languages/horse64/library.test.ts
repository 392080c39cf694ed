import { expect, test } from 'vitest';
import { prints, runFiles } from '../../../fixtures/harness.js';

const using = (...names: string[]) =>
  names.map((name) => `import ${name} from core.horse64.org\n`).join('');

test('a program knows the licence files that its manifest names', async () => {
  const main = `${using('system')}func main {
    var list, text = system.program_licenses_as_list(), system.program_license_text(layout_width=11) later:
    await list, text
    for license in list { print([license.file_name, license.text.len]) }
    print(text)
  }`;
  const outcome = await runFiles({
    'main.h64': main,
    'horp.conf': '[package]\nlicense files = B.md, A, missing, inner/C # the last is not beside it',
    A: 'Free for all to use\r\n',
    'B.md': '© me',
    'inner/C': 'no',
  });
  expect(outcome.stdout).toBe(
    '[A, 20]\n[B.md, 4]\n---- A ----\nFree for\nall to use\n\n-- B.md --\n© me\n\n',
  );
  expect(await runFiles({ 'main.h64': main })).toMatchObject({ stdout: '\n', status: 0 });
});

test('`compiler` runs files, and names the modules that it lacks', async () => {
  const outcome = await runFiles({
    'main.h64': `${using('compiler')}func main {
      var said = compiler.run_file("other.h64", args=["a b", "--help"]) later:
      await said
      print(said.trim())
    }`,
    'other.h64': `${using('process')}func main { print(process.args) }`,
  });
  expect(outcome).toMatchObject({ stdout: '[a b, --help]\n', status: 0 });
  const { stderr } = await runFiles({ 'main.h64': `${using('compiler.token')}func main { }` });
  expect(stderr).toContain('Koine does not have the module `compiler.token`');
});

prints(
  'limits and addresses',
  '.h64',
  `${using('limit', 'compiler.limit', 'debugger')}func main {
    print([limit.num_max_safe_value, limit.num_max_str, compiler.limit.max_statement_nesting])
    var list, at = [], debugger.get_addr
    print([at(list) == at(list), at(list) == at([]), at(b"a") == at(b"a"), at(1) == at("1")])
  }`,
  '[2147483647, 140737488355328, 128]\n[yes, no, yes, no]\n',
);

test('templates take expressions, escape what they insert, and refuse what is malformed', async () => {
  const results = {
    '${1 + 2 * -n} ${(1 + 2) * n} ${7 - n - 1}': '-3 6 4',
    '${if n > 1 and not missing}${user.name.upper()}${endif}': '&lt;A&gt;',
    "${for x in [n, '}',]}${x};${endfor}${user['name'][2]}": '2;};a',
    "[${missing}${user.age}${missing or 'else'} ${none} ${user.len != 1}]": '[else none no]',
    '${n +}': 'a template cannot read `n +`',
    '${if n}': 'the template lacks an ${endif}',
    '${endfor}': 'the template has a stray ${endfor}',
  };
  const { stdout } = await runFiles({
    'main.h64': `${using('textfmt')}func main {
      for source in ${JSON.stringify(Object.keys(results))} {
        do {
          print(textfmt.template_from_str(source).apply({"n" -> 2, "user" -> {"name" -> "<a>"}}))
        } rescue ValueError as e { print(e) }
      }
    }`,
  });
  expect(stdout.trimEnd().split('\n')).toEqual(Object.values(results));
});

prints(
  'an ordering can follow only the relations that have an attribute',
  '.h64',
  `${using('ordering')}func main {
    var graph = new ordering.Ordering()
    var a = graph.add_node("a")
    var b = graph.add_node("b", pointed_at_by_nodes=[a])
    var c = graph.add_node("c", pointed_at_by_nodes=[b])
    a.outgoing_rels[1].add_attr("hard", userdata=7)
    print([b.incoming_rels[1].attr_by_name("hard").userdata, a.attr_by_name("hard")])
    print(c.is_pointed_at(a, allow_indirect=yes))
    print(c.is_pointed_at(a, allow_indirect=yes, filter_by_rel_attr_name="hard"))
    print(graph.order_by_depth(filter_by_root_node=a, filter_by_rel_attr_name=["hard"]).len)
    do { a.add_attr("x") a.add_attr("x") } rescue ValueError { print("twice") }
  }`,
  '[7, none]\nyes\nno\n2\ntwice\n',
);

prints(
  'the characters to trim may come in a set or a list',
  '.h64',
  'func main { print(["xyaxy".trim({"x", "y"}), "xay".rtrim(["y"]), b"xay".ltrim({b"x"})]) }',
  '[a, xa, ay]\n',
);
