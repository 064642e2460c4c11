//! Gives libFuzzer the check that `TYPICK_FUZZ` names. Start it with `tests/fuzz/run`.
#![no_main]

use std::sync::LazyLock;
use std::{env, fs, io, process};

use typick::fuzzing::{TARGETS, FuzzTarget};

static TARGET: LazyLock<&FuzzTarget> = LazyLock::new(|| {
    let name = env::var("TYPICK_FUZZ").unwrap_or_default();
    TARGETS.iter().find(|target| target.name == name).unwrap_or_else(|| {
        eprintln!("unknown target '{name}'; choose from: {}", TARGETS.map(|target| target.name).join(" "));
        process::exit(2)
    })
});

/// Puts the seeds and the dictionary in the current directory, before libFuzzer looks for them.
fn prepare(target: &FuzzTarget) -> io::Result<()> {
    fs::create_dir_all("corpus")?;
    for (number, seed) in target.seeds.iter().enumerate() {
        fs::write(format!("corpus/seed-{number}"), seed)?;
    }
    let entry = |word: &[u8]| format!("\"{}\"\n", String::from_iter(word.iter().map(|byte| format!("\\x{byte:02x}"))));
    fs::write("dictionary", String::from_iter(target.dictionary().iter().map(|word| entry(word))))
}

libfuzzer_sys::fuzz_target!(
    init: prepare(&TARGET).expect("cannot write the seeds"),
    |bytes: &[u8]| (TARGET.check)(bytes)
);
