export function scaffold(projectName: string): Record<string, string> {
  return {
    // LP has no user modules, so tests stand beside the code that they try.
    'main.lp': `def greeting(name: str) -> str:
    return f"Hello, {name}!"

def test_greeting():
    if greeting("Ada") != "Hello, Ada!":
        raise "the greeting should name Ada"

def main():
    print(greeting("world"))
`,
    'README.md': `# ${projectName}\n\nRun it with \`koine run main.lp\`, and test it with \`koine test\`.\n`,
  };
}
