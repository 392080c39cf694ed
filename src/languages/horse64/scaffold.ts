export function scaffold(projectName: string): Record<string, string> {
  return {
    'horp.conf': `[package]\nname = ${projectName}\nversion = 0.1\n`,
    'main.h64': 'import greetings\n\nfunc main {\n    print(greetings.hello("world"))\n}\n',
    'greetings.h64': 'func hello(name) {\n    return "Hello, " + name + "!"\n}\n',
    'test_greetings.h64': `import greetings

func test_greets_by_name {
    assert(greetings.hello("Ada") == "Hello, Ada!")
}
`,
    'README.md': `# ${projectName}\n\nRun it with \`koine run main.h64\`, and test it with \`koine test\`.\n`,
  };
}
