// node scripts/package-book.js FOLDER EDITION
// Writes a package whose library includes a guide of examples that use real crates.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const DEPENDENCIES = `[dependencies]
rand = { version = "=0.9.4", default-features = false, features = ["small_rng"] }
regex = { version = "=1.12.2", default-features = false, features = ["std", "unicode-perl"] }
serde = { version = "=1.0.228", features = ["derive"] }

[dev-dependencies]
serde_json = "=1.0.145"
tokio = { version = "=1.46.1", features = ["macros", "rt-multi-thread", "sync"] }
`;

const BUILD_SCRIPT = `fn main() {
    let out = std::env::var("OUT_DIR").unwrap();
    std::fs::write(format!("{out}/shelves.rs"), "12").unwrap();
    println!("cargo:rerun-if-changed=build.rs");
    println!("cargo:rustc-env=SHOP_TOWN=Ely");
    println!("cargo:rustc-check-cfg=cfg(open)");
    println!("cargo:rustc-cfg=open");
}
`;

const LIBRARY = `#![doc = include_str!("../guide.md")]
pub fn price(count: u32) -> u32 {
    count * 3
}
`;

const block = (tags, code) => `\`\`\`${tags}\n${code}\n\`\`\`\n`;

/** Ten examples that pass, and that differ with `n`. */
const passing = (n) => [
  block(
    'rust',
    `use serde::{Deserialize, Serialize};
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Order { count: u32, note: String }
let order = Order { count: ${n}, note: "soon".into() };
let text = serde_json::to_string(&order).unwrap();
assert_eq!(serde_json::from_str::<Order>(&text).unwrap(), order);`,
  ),
  block(
    'rust',
    `#[derive(serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Size { Small(u32), Large }
assert_eq!(serde_json::to_string(&Size::Small(${n}))?, r#"{"small":${n}}"#);
# Ok::<(), serde_json::Error>(())`,
  ),
  block(
    'rust',
    `#[tokio::main]
async fn main() {
    let total = tokio::spawn(async { shop::price(${n}) }).await.unwrap();
    assert_eq!(total, ${n * 3});
}`,
  ),
  block(
    'rust',
    `#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (sender, receiver) = tokio::sync::oneshot::channel();
    sender.send(${n}).unwrap();
    assert_eq!(receiver.await?, ${n});
    Ok(())
}`,
  ),
  block(
    'rust',
    `use rand::{Rng, SeedableRng};
let mut dice = rand::rngs::SmallRng::seed_from_u64(${n});
assert!((1..=6).contains(&dice.random_range(1..=6)));`,
  ),
  block(
    'rust',
    `let digits = regex::Regex::new(r"\\d+").unwrap();
assert_eq!(digits.find("shelf ${n}").unwrap().as_str(), "${n}");`,
  ),
  block(
    'rust',
    `assert_eq!(include!(concat!(env!("OUT_DIR"), "/shelves.rs")) + ${n}, ${12 + n});
assert_eq!(env!("SHOP_TOWN"), "Ely");
assert!(cfg!(open));`,
  ),
  block(
    'rust',
    `let order = serde_json::json!({ "count": ${n} });
assert_eq!(shop::price(order["count"].as_u64().unwrap() as u32), ${n * 3});`,
  ),
  block('should_panic', `regex::Regex::new("(${n}").unwrap();`),
  block(
    'no_run',
    `let text = std::fs::read_to_string("orders/${n}.json").unwrap();
let _: serde_json::Value = serde_json::from_str(&text).unwrap();`,
  ),
];

/** Each but the first fails. */
const FAULTY = [
  block('compile_fail', 'struct Plain;\nserde_json::to_string(&Plain);'),
  block('rust', '#[cfg(open)]\nassert_eq!(shop::price(1), 4);'),
  block('rust', '#[tokio::main]\nasync fn main() {\n    panic!()\n}'),
  block('rust', '#[derive(Serialize)]\nstruct Unimported;'),
  block('should_panic', 'regex::Regex::new("fine").unwrap();'),
  block('compile_fail', 'let _ = env!("SHOP_TOWN");'),
];

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1)).flat();

export const GUIDES = {
  mixed: [...passing(1), ...FAULTY],
  long: times(20, passing),
  twoLines: times(200, (n) => block('rust', `let total = shop::price(${n});\nassert_eq!(total, ${n * 3});`)),
};

export function writePackageBook(folder, edition, guide, { hasDependencies = true } = {}) {
  mkdirSync(join(folder, 'src'), { recursive: true });
  const files = {
    'Cargo.toml': `[package]\nname = "shop"\nversion = "0.1.0"\nedition = "${edition}"\n\n[workspace]\n\n${hasDependencies ? DEPENDENCIES : ''}`,
    'build.rs': BUILD_SCRIPT,
    'src/lib.rs': LIBRARY,
    'guide.md': guide.join('\n'),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writePackageBook(process.argv[2], process.argv[3], GUIDES.mixed);
