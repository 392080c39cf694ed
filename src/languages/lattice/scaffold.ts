export function scaffold(projectName: string): Record<string, string> {
  return {
    'main.lat': `import { greeting } from "lib/greeting"

fn main() {
    print(greeting("world"))
}
`,
    'lib/greeting.lat': 'export fn greeting(name: String) -> String {\n    "Hello, ${name}!"\n}\n',
    'tests/greeting_test.lat': `import { greeting } from "../lib/greeting"

test "greets by name" {
    assert_eq(greeting("Ada"), "Hello, Ada!")
}
`,
    'README.md': `# ${projectName}\n\nRun it with \`koine run main.lat\`, and test it with \`koine test\`.\n`,
  };
}
