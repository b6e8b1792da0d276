/** Replaces a quoted `~`, which a shell would not expand, with `"$HOME"`. Published results have `~` in their paths. */
export function expandingHome(command: string): string {
  return command.replace(/(?<=^| )'~(?:'|(?=\/))/g, (start) =>
    start.endsWith("~'") ? '"$HOME"' : `"$HOME"'`,
  );
}
