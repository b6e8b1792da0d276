import { type Dirent, readdirSync } from 'node:fs';

/** A folder that is missing or cannot be read counts as empty. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
