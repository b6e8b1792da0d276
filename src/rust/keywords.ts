/** The strict, reserved and weak keywords of every edition. */
export const KEYWORDS: ReadonlySet<string> = new Set(
  `_ abstract as async auto await become box break const continue crate default do dyn else enum extern false final fn
  for gen if impl in let loop macro macro_rules match mod move mut override priv pub raw ref return safe self Self
  static struct super trait true try type typeof union unsafe unsized use virtual where while yeet yield`.split(
    /\s+/,
  ),
);
