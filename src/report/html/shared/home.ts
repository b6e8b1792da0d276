/** A command made from published results, whose paths begin with `~`. In quotes, a shell would not expand that. */
export function expandingHome(command: string): string {
  return command.replace(/(?<=^| )'~(?:'|(?=\/))/g, (start) =>
    start.endsWith("~'") ? '"$HOME"' : `"$HOME"'`,
  );
}
