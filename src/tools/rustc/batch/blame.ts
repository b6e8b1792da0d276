// Finds the examples of a batch that the compiler's messages are about.
import type { Exit } from '../../../process/command.js';
import type { Job } from '../../tool.js';
import { type CompilerMessage, parseMessages, spansOf } from '../diagnostics.js';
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
  const blamed = new Set(errors.flatMap((error) => membersBlamedBy(error, members)));
  return members.filter((member) => !blamed.has(member));
}

export function membersBlamedBy(error: CompilerMessage, members: Member[]): Member[] {
  // The first place only: later notes often name bystanders, such as a neighbour's type of the same name.
  for (const span of spansOf(error)) {
    const member = members.find(({ file }) => file === span.file_name);
    if (member) return [member];
  }
  // The linker gives no places, but names the functions that refer to what it lacks.
  return membersNamedIn(error.rendered ?? '', members);
}

export function membersNamedIn(text: string, members: Member[]): Member[] {
  return members.filter(({ number }) => text.includes(moduleName(number)));
}

export function pointsInto(message: CompilerMessage, file: string): boolean {
  return spansOf(message).some((span) => span.file_name === file);
}
