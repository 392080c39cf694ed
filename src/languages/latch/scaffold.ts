export function scaffold(projectName: string): Record<string, string> {
  return {
    'main.lt': 'use "lib/greeting.lt"\n\nprint(greeting(env.get("GREET_NAME") or "world"))\n',
    'test_greeting.lt': `use "lib/greeting.lt"

assert(greeting("Ada") == "Hello, Ada!", "greeting should use the name")
print("ok")
`,
    'lib/greeting.lt': 'fn greeting(name: string) -> string {\n    return "Hello, ${name}!"\n}\n',
    'README.md': `# ${projectName}\n\nRun it with \`koine run main.lt\`, and test it with \`koine test\`.\n`,
  };
}
