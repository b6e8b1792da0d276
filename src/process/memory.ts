import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';

/** The resident memory of a process group, in bytes. */
export function memoryOfGroup(group: number): number {
  return existsSync('/proc/self/stat') ? fromProc(group) : fromPs(group);
}

function fromProc(group: number): number {
  let kibibytes = 0;
  for (const pid of readdirSync('/proc').filter((name) => Number(name) > 0)) {
    try {
      const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
      // The fields after the program's name, which may itself hold spaces.
      const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
      if (Number(fields[2]) !== group) continue;
      // `status` reports kB. `stat` reports pages, whose size differs between machines.
      kibibytes += Number(/^VmRSS:\s*(\d+) kB/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
    } catch {
      // The process has just ended.
    }
  }
  return kibibytes * 1024;
}

function fromPs(group: number): number {
  const rows = execFileSync('ps', ['-A', '-o', 'pgid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const sizes = rows.map((row) => row.trim().split(/\s+/).map(Number)).filter(([pgid]) => pgid === group);
  return sizes.reduce((bytes, [, kibibytes = 0]) => bytes + kibibytes * 1024, 0);
}
