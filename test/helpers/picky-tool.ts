import { chmodSync } from 'node:fs';
import { mdBook, Project } from './project.js';

/** Rejects the first line of code that matches a pattern, in the form of gcc or another. It logs each call. */
const PICKY = `#!/bin/sh
echo >> "$(dirname "$0")/calls"
line=$(grep -nE -- "$1" "$2" | grep -v '^[0-9]*://' | head -n 1 | cut -d: -f1)
[ -z "$line" ] && exit 0
case $3 in
  own) echo "OOPS row=$line: cannot read this" ;;
  crash) echo "thread 'main' panicked at src/lower.rs:7:1:"; exit 101 ;;
  mute) ;;
  *) echo "$2:$line:1: error: cannot read this" ;;
esac
exit 1
`;

/** The command of such a tool, in TOML. */
export const picky = (pattern: string, form = '') =>
  `["{config-dir}/picky.sh", '${pattern}', "{source}", "${form}"]`;

/** A book of one chapter, with the tools of `config`. */
export function projectOf(blocks: string[], config: string) {
  const project = new Project({
    ...mdBook({ One: blocks.join('\n') }),
    'picky.sh': PICKY,
    'bookrunner.toml': `[books.b]\npath = "."\n${config}`,
  });
  chmodSync(project.path('picky.sh'), 0o755);
  return project;
}
