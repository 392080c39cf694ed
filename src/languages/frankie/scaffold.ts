export function scaffold(projectName: string): Record<string, string> {
  return {
    'main.fk': 'require "lib/utils"\n\nputs greeting(env("GREET_NAME", "world"))\n',
    'test.fk': `require "lib/utils"

describe "greeting" do
  assert_eq(greeting("Ada"), "Hello, Ada!", "greets by name")
end
`,
    'lib/utils.fk': 'def greeting(name)\n  "Hello, #{name}!"\nend\n',
    'data/.gitkeep': '',
    '.env.example':
      '# Copy this file to .env, which is read as the program starts.\nGREET_NAME=world\n',
    '.gitignore': '.env\ndata/*.db\n',
    'README.md': `# ${projectName}\n\nRun it with \`koine run main.fk\`, and test it with \`koine test\`.\n`,
  };
}
