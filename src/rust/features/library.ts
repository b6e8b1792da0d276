import { groupBy } from '../../support/collections.js';
import { follows, siblingLists, type Token } from '../tokens.js';
import type { Feature, Sighting } from './catalog.js';

/** Space-separated names for each feature. `name!` matches only a macro, and `name::` only a module. */
const NAMES: [Feature, string][] = [
  ['128-bit integers', 'i128 u128'],
  ['async closures', 'AsyncFn AsyncFnMut AsyncFnOnce'],
  ['atomics', 'atomic:: AtomicBool AtomicPtr AtomicIsize AtomicUsize AtomicI32 AtomicU8 AtomicU32 AtomicU64'],
  ['collections', 'Vec vec! VecDeque LinkedList HashMap HashSet BTreeMap BTreeSet BinaryHeap'],
  ['conditional compilation', 'cfg! cfg_select!'],
  ['files', 'fs:: File OpenOptions'],
  ['floating point', 'f16 f32 f64 f128'],
  ['formatting', 'print! println! eprint! eprintln! format! format_args! write! writeln! dbg!'],
  ['inline assembly', 'asm! global_asm! naked_asm!'],
  ['interior mutability', 'Cell RefCell UnsafeCell OnceCell LazyCell'],
  ['locks and channels', 'Mutex RwLock Condvar Barrier OnceLock LazyLock mpsc::'],
  ['naked functions', 'naked_asm!'],
  ['offset_of', 'offset_of!'],
  ['panics', 'panic! unreachable! unimplemented! todo! catch_unwind resume_unwind'],
  ['pinning', 'Pin pin!'],
  ['processes', 'Command'],
  ['raw pointers', 'ptr:: NonNull addr_of! addr_of_mut! as_ptr as_mut_ptr into_raw'],
  ['smart pointers', 'Box Rc Arc'],
  ['target features', 'is_x86_feature_detected! is_aarch64_feature_detected!'],
  ['threads', 'thread:: thread_local!'],
  ['transmute', 'transmute transmute_copy'],
  ['uninitialized memory', 'MaybeUninit'],
];

const BY_NAME = groupBy(
  NAMES.flatMap(([feature, names]) => names.split(' ').map((name) => ({ name, feature }))),
  ({ name }) => name,
);

/** The standard library features that the code names. Names in `own` are skipped: the code defines them itself. */
export function libraryFeatures(trees: Token[], own: ReadonlySet<string>): Sighting[] {
  const sightings: Sighting[] = [];
  for (const tokens of siblingLists(trees)) {
    tokens.forEach(({ kind, text, start }, index) => {
      if (kind !== 'word' || own.has(text)) return;
      const next = tokens[index + 1]?.text;
      const isSuffix = next === '::' || (next === '!' && !follows(tokens, index + 2, '='));
      const found = BY_NAME.get(text) ?? (isSuffix ? BY_NAME.get(text + next) : undefined);
      for (const { feature } of found ?? []) sightings.push({ feature, at: start });
    });
  }
  return sightings;
}
