#!/bin/sh
# Builds the runtime with plain rustc: build.sh RUSTC FOLDER [FLAG...]
# The flags go to the libraries that an example links, and not to the macros, which rustc loads itself.
set -eu
rustc=$1 folder=$2
shift 2
sources=$(cd "$(dirname "$0")" && pwd)
mkdir -p "$folder"

build() {
  crate=$1
  shift
  "$rustc" "$sources/$crate/src/lib.rs" --edition 2021 --cap-lints allow --out-dir "$folder" -L "$folder" \
    --remap-path-prefix "$sources=bookrunner-runtime" "$@"
}

build kani_macros --crate-name kani_macros --crate-type proc-macro --extern proc_macro -C strip=symbols &
macros=$!
set -- --crate-type rlib -C opt-level=2 "$@"
build explorer --crate-name bookrunner_explorer "$@"
build schedwalk --crate-name schedwalk --extern bookrunner_explorer "$@" -C opt-level=0
newest=$("$rustc" --edition 2024 --print sysroot >/dev/null 2>&1 && echo 2024 || echo 2021)
build std_overlay --crate-name bookrunner_std --cfg "feature=\"edition_$newest\"" "$@" -C opt-level=0
wait "$macros"
build kani --crate-name kani --extern bookrunner_explorer --extern kani_macros "$@"
