// Finds the examples of a batch that the compiler's messages are about.
import type { Exit } from '../../../process/command.js';
import type { Job } from '../../tool.js';
import { type CompilerMessage, parseMessages, spansOf } from '../../../rust/diagnostics.js';
import { moduleName } from './crate.js';

/** One example of a batch, and the file of its module. */
export interface Member {
  job: Job;
  number: number;
  file: string;
}

export function errorsOf({ output }: Exit): CompilerMessage[] {
  return parseMessages(output).filter(({ level }) => level === 'error');
}

export function withoutBlamed(members: Member[], errors: CompilerMessage[]): Member[] {
  const blamed = errors.flatMap((error) => {
    // The first place only: later notes often name bystanders, such as a neighbour's type of the same name.
    const [first] = spansOf(error).flatMap((span) => members.filter(({ file }) => file === span.file_name));
    // The linker gives no places, but names the functions that refer to what it lacks.
    return first ?? membersNamedIn(error.rendered ?? '', members);
  });
  return members.filter((member) => !blamed.includes(member));
}

export function membersNamedIn(text: string, members: Member[]): Member[] {
  return members.filter(({ number }) => text.includes(moduleName(number)));
}

export function pointsInto(message: CompilerMessage, file: string): boolean {
  return spansOf(message).some((span) => span.file_name === file);
}
