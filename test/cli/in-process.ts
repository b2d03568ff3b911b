import { Command } from "commander";
import { vi } from "vitest";

/** What a command prints when it runs in this process, which saves starting another. Its errors are thrown. */
export async function command(args: string[], cwd = process.cwd()) {
  const { register } = await import(`../../src/cli/commands/${args[0]}.ts`);
  const program = new Command().exitOverride();
  register(program.command(args[0]));
  const output = { stdout: "", stderr: "" };
  const spies = [
    vi.spyOn(console, "log").mockImplementation((text) => (output.stdout += `${text}\n`)),
    vi.spyOn(console, "error").mockImplementation((text) => (output.stderr += `${text}\n`)),
  ];
  const before = process.cwd();
  process.chdir(cwd);
  try {
    await program.parseAsync(args, { from: "user" });
    return output;
  } finally {
    process.chdir(before);
    for (const spy of spies) spy.mockRestore();
  }
}

export async function commandJson(args: string[], cwd?: string) {
  return JSON.parse((await command([...args, "--json"], cwd)).stdout);
}
