export function scaffold(projectName: string): Record<string, string> {
  return {
    'main.zs': `import { println } from "core:io";
import { greeting } from "./lib/greeting";

println(greeting("world"));
`,
    'lib/greeting.zs': `fn greeting(name) {
    return "Hello, " + name + "!";
}
`,
    'tests/test_greeting.zs': `import { println } from "core:io";
import { greeting } from "../lib/greeting";

// A test passes if it runs to its end. There is no throw, so a failure calls what is no function.
fn expect(actual, expected) {
    if (actual != expected) ["expected", expected, "but got", actual]();
}

expect(greeting("Ada"), "Hello, Ada!");
println("greets by name");
`,
    'README.md': `# ${projectName}\n\nRun it with \`koine run main.zs\`, and test it with \`koine test\`.\n`,
  };
}
