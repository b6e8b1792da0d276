// Reads the names in a 64-bit little-endian ELF object.

/** What is of no interest. A batch has some hundred thousand names, too many to keep. */
export interface Ordinary {
  section(name: string): boolean;
  symbol(name: string): boolean;
}

const MAGIC = '\x7fELF\x02\x01';

// Where the fields are. A section header and a symbol each begin with the offset of their name.
const FILE = { sectionHeaders: 40, sectionCount: 60, sectionNames: 62 };
const SECTION = { type: 4, start: 24, size: 32, link: 40, bytes: 64 };
const SYMBOL = { info: 4, section: 6, bytes: 24 };

const SHT_SYMTAB = 2;
const SHT_SYMTAB_SHNDX = 18;
const STB_LOCAL = 0;
const STT_OBJECT = 1;
const STT_SECTION = 3;
const STT_FILE = 4;
const SHN_UNDEF = 0;
const SHN_LORESERVE = 0xff00;
// With more sections than that, as a batch can have, a number is kept elsewhere.
const SHN_XINDEX = 0xffff;

/**
 * The other sections with all that they define, and the other functions, labels and global data. Symbols that lie in
 * no section count to the first, which has no name. Undefined for any other kind of file.
 */
export function unusualNamesIn(file: Buffer, isOrdinary: Ordinary): string[] | undefined {
  if (file.toString('latin1', 0, MAGIC.length) !== MAGIC) return undefined;
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  // Offsets and sizes have 64 bits, but a file that Node can read needs only the lower half.
  const word = (at: number): number => view.getUint32(at, true);
  const half = (at: number): number => view.getUint16(at, true);
  const headerOf = (index: number): number => word(FILE.sectionHeaders) + index * SECTION.bytes;
  const textsIn = (index: number): ((offset: number) => string) => {
    const start = word(headerOf(index) + SECTION.start);
    const text = file.toString('latin1', start, start + word(headerOf(index) + SECTION.size));
    return (offset) => text.slice(offset, text.indexOf('\0', offset));
  };

  const count = half(FILE.sectionCount) || word(headerOf(0) + SECTION.size);
  const headers = Array.from({ length: count }, (_, index) => headerOf(index));
  const names = half(FILE.sectionNames);
  const sectionName = textsIn(names === SHN_XINDEX ? word(headerOf(0) + SECTION.link) : names);
  const unusual = new Map<number, string>();
  for (let index = 0; index < count; index++) {
    const name = sectionName(word(headerOf(index)));
    if (!isOrdinary.section(name)) unusual.set(index, name);
  }
  const found = [...unusual.values()];

  const ofType = (type: number): number | undefined => headers.find((at) => word(at + SECTION.type) === type);
  const [table, longIndices = 0] = [ofType(SHT_SYMTAB), ofType(SHT_SYMTAB_SHNDX)];
  if (table === undefined) return undefined;
  const symbolName = textsIn(word(table + SECTION.link));
  const [start, size] = [word(table + SECTION.start), word(table + SECTION.size)];
  for (let number = 0; number < size / SYMBOL.bytes; number++) {
    const at = start + number * SYMBOL.bytes;
    const info = view.getUint8(at + SYMBOL.info);
    const kind = info & 0xf;
    let index = half(at + SYMBOL.section);
    if (index === SHN_UNDEF || kind === STT_SECTION || kind === STT_FILE) continue;
    if (index === SHN_XINDEX) index = word(word(longIndices + SECTION.start) + number * 4);
    else if (index >= SHN_LORESERVE) index = 0;
    const name = symbolName(word(at));
    const isLocalData = info >> 4 === STB_LOCAL && kind === STT_OBJECT;
    if (unusual.has(index) || !(isLocalData || isOrdinary.symbol(name))) found.push(name);
  }
  return found;
}
