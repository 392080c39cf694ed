export function scaffold(projectName: string): Record<string, string> {
  return {
    'main.nano': `from "greeting.nano" import greeting

fn main() -> int {
    (println (greeting "world"))
    return 0
}

shadow main {
    assert (== (main) 0)
}
`,
    'greeting.nano': `pub fn greeting(name: string) -> string {
    return f"Hello, {name}!"
}

shadow greeting {
    assert (== (greeting "Ada") "Hello, Ada!")
}
`,
    'README.md': `# ${projectName}\n\nRun it with \`koine run main.nano\`, and test it with \`koine test\`.\n`,
  };
}
