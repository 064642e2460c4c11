use super::*;
use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use tempfile::TempDir;

const FORMAT_1: &[u8] = include_bytes!("../../../../tests/fixtures/remember-format-1.picks");

fn day(number: u64) -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_secs(1_700_000_000 + number * 24 * 3600)
}

/// A memory whose directory does not exist yet, and the path of its file.
fn fresh() -> (TempDir, PickLog, PathBuf) {
    let home = TempDir::new().unwrap();
    let memory = PickLog::open_in(&home.path().join("state"), "test").unwrap();
    let file = home.path().join("state/test.picks");
    (home, memory, file)
}

fn holding(content: &[u8]) -> (TempDir, PickLog, PathBuf) {
    let (home, memory, file) = fresh();
    fs::create_dir(file.parent().unwrap()).unwrap();
    fs::write(&file, content).unwrap();
    (home, memory, file)
}

#[track_caller]
fn weights(memory: &PickLog, now: SystemTime) -> BTreeMap<String, f64> {
    let stored = memory.load(now);
    assert_eq!(stored.note, None);
    let picks = stored.picks.into_iter();
    picks.map(|(key, weight)| (String::from_utf8(key).unwrap(), weight)).collect()
}

#[test]
fn a_name_cannot_leave_the_directory() {
    for name in ["", ".", "..", "../x", "/etc/x", "a/b", "a\\b", "a\nb", "a\0", &"a".repeat(101)] {
        let error = PickLog::open(name).unwrap_err();
        assert!(error.starts_with("invalid memory name") && !error.contains('\n'));
    }
    assert!(PickLog::open("größe_v1.2-x").is_ok());
}

#[test]
fn only_an_absolute_state_home_is_used() {
    assert_eq!(state_directory(Some("/state".into())), Some("/state".into()));
    assert!(state_directory(Some("state".into())).is_none_or(|path| path.is_absolute()));
}

#[test]
fn having_no_home_is_a_note() {
    let memory = PickLog::new("test", None).unwrap();
    assert!(memory.load(day(0)).note.unwrap().contains("no home"));
    assert!(memory.record(["a"], day(0)).unwrap_err().contains("no home"));
}

#[test]
fn nothing_is_created_before_the_first_pick() {
    let (home, memory, _) = fresh();
    assert!(weights(&memory, day(0)).is_empty());
    memory.forget(|key| key == b"a").unwrap();
    memory.forget_all().unwrap();
    memory.record([""; 0], day(0)).unwrap();
    assert_eq!(fs::read_dir(&home).unwrap().count(), 0);
}

#[test]
fn only_the_owner_has_access() {
    let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    for (_home, memory, file) in [fresh(), holding(FORMAT_1), holding(b"torn")] {
        memory.record(["a"], day(0)).unwrap();
        assert_eq!((mode(file.parent().unwrap()), mode(&file)), (0o700, 0o600));
    }
}

#[test]
fn weight_grows_with_picks_and_fades_with_time() {
    let (_home, memory, _) = fresh();
    memory.record(["often", "once", "once"], day(0)).unwrap();
    memory.record(["often"], day(0)).unwrap();
    memory.record(["lately"], day(28)).unwrap();
    let later = weights(&memory, day(28));
    assert_eq!([later["once"], later["often"], later["lately"]], [0.25, 0.5, 1.0]);
    assert_eq!(weights(&memory, day(0))["lately"], 1.0);
}

#[test]
fn keys_are_any_bytes_up_to_a_length() {
    let (_home, memory, _) = fresh();
    let keys = [(0..=255).collect(), Vec::new(), br" \n\".to_vec()];
    let too_long = vec![b'a'; MAX_KEY_BYTES + 1];
    let note = memory.record(keys.iter().chain([&too_long]), day(0));
    assert!(note.unwrap_err().contains("not remembered"));
    assert_eq!(memory.load(day(0)).picks, keys.map(|key| (key, 1.0)));
}

#[test]
fn format_1_is_read_and_forgotten() {
    let (_home, memory, file) = holding(FORMAT_1);
    let expected = [("git status", 2.5), ("two\nlines", 1.0), (r"C:\café", 1.0)];
    assert_eq!(weights(&memory, day(0)), expected.map(|(key, weight)| (key.to_owned(), weight)).into());

    memory.forget(|key| key == b"git status").unwrap();
    memory.forget(|key| key == b"two\nlines").unwrap();
    assert!(weights(&memory, day(0)).keys().eq([r"C:\café"]));
    memory.forget_all().unwrap();
    assert!(!file.exists());
}

#[test]
fn a_newer_file_is_left_untouched() {
    let content = b"typick-remember 2 packed\n1700000000 1000 1 a\n";
    let (_home, memory, file) = holding(content);
    let stored = memory.load(day(0));
    assert!(stored.picks.is_empty());
    for note in [
        stored.note,
        memory.record(["b"], day(0)).err(),
        memory.forget(|key| key == b"a").err(),
        memory.forget_all().err(),
    ] {
        assert!(note.unwrap().contains("newer typick"));
    }
    assert_eq!(fs::read(file).unwrap(), content);
}

#[test]
fn a_write_torn_at_any_byte_loses_only_that_pick() {
    let (_home, memory, file) = fresh();
    for earlier in [&b""[..], FORMAT_1] {
        memory.record(["first"], day(0)).unwrap();
        fs::write(&file, earlier).unwrap();
        let mut expected = weights(&memory, day(0));
        expected.insert("next".into(), 1.0);
        memory.record(["torn pick"], day(0)).unwrap();
        let whole = fs::read(&file).unwrap();
        for length in earlier.len()..whole.len() - 1 {
            fs::write(&file, &whole[..length]).unwrap();
            assert_eq!(memory.load(day(0)).picks.len(), expected.len() - 1);
            memory.record(["next"], day(0)).unwrap();
            assert_eq!(weights(&memory, day(0)), expected, "{length}");
        }
    }
}

#[test]
fn damage_is_noted_until_the_next_pick_repairs_it() {
    let (_home, memory, file) = holding(b"\0\0\0\n1700000000 1000 1 a\n");
    // What a writer leaves when it is killed before its rename.
    let draft = file.with_extension("draft");
    fs::write(&draft, FORMAT_1).unwrap();
    assert!(memory.load(day(0)).note.unwrap().contains("damaged"));
    memory.record(["b"], day(0)).unwrap();
    assert!(weights(&memory, day(0)).keys().eq(["a", "b"]) && !draft.exists());
}

#[test]
fn a_failed_write_is_a_note_and_keeps_earlier_picks() {
    let (_home, memory, file) = holding(FORMAT_1);
    // Permissions do not stop root; a directory in the way stops everyone.
    for obstacle in [file.with_file_name("lock"), file.with_extension("draft")] {
        fs::create_dir(&obstacle).unwrap();
        let many = (0..=MAX_RECORDS).map(|number| number.to_string());
        let note = memory.record(many, day(0)).unwrap_err();
        assert!(note.starts_with("cannot update memory") && !note.contains('\n'));
        assert_eq!(weights(&memory, day(0)).len(), 3);
        fs::remove_dir(obstacle).unwrap();
    }
}

#[test]
fn the_least_valuable_keys_go_first() {
    let (_home, memory, _) = fresh();
    let keys = |prefix: &'static str| (0..10_000).map(move |number| format!("{prefix}{number}"));
    memory.record(["favourite"], day(0)).unwrap();
    memory.record(["favourite"], day(0)).unwrap();
    memory.record(keys("old"), day(1)).unwrap();
    memory.record(keys("new"), day(2)).unwrap();
    let kept = weights(&memory, day(2));
    assert_eq!(kept.len(), KEPT_RECORDS);
    assert!(kept.contains_key("favourite") && keys("new").all(|key| kept.contains_key(&key)));
}

#[test]
fn the_file_is_bounded_in_bytes() {
    let (_home, memory, file) = fresh();
    let key = |number| format!("{number:10000}");
    memory.record((0..500).map(key), day(0)).unwrap();
    assert!(fs::metadata(file).unwrap().len() <= MAX_BYTES as u64);
    assert!(weights(&memory, day(0)).contains_key(&key(499)));
}

#[test]
fn a_stuck_lock_neither_hangs_nor_loses_the_pick() {
    let (_home, memory, file) = holding(FORMAT_1);
    let _stuck = disk::lock(&file, Duration::ZERO).unwrap().unwrap();
    memory.record(["a"], day(0)).unwrap();
    assert!(memory.forget(|key| key == b"a").unwrap_err().contains("locked"));
    assert_eq!(weights(&memory, day(0))["a"], 1.0);
}

/// Runs itself twenty times over, as the writers.
#[test]
fn twenty_processes_lose_no_pick() {
    const WRITER_DIRECTORY: &str = "TYPICK_TEST_WRITER_DIRECTORY";
    if let Some(directory) = std::env::var_os(WRITER_DIRECTORY) {
        let mut memory = PickLog::open_in(Path::new(&directory), "test").unwrap();
        // An unoptimised writer on a busy machine can look stuck.
        memory.lock_timeout *= 60;
        io::read_to_string(io::stdin()).unwrap();
        let own = std::process::id().to_string();
        return memory.record(["shared", &own], day(0)).unwrap();
    }
    // Nearly full, so that one writer rewrites the file while others wait to append.
    let filler = "1700000000 1000 1 x\n".repeat(MAX_RECORDS - 5);
    let (_home, memory, file) = holding(format!("typick-remember 1\n{filler}").as_bytes());
    let mut writer = Command::new(std::env::current_exe().unwrap());
    writer
        .args(["--exact", "app::remember::log::tests::twenty_processes_lose_no_pick"])
        .env(WRITER_DIRECTORY, file.parent().unwrap())
        .stdin(Stdio::piped())
        .stdout(Stdio::null());
    let mut writers: Vec<_> = (0..20).map(|_| writer.spawn().unwrap()).collect();
    for writer in &mut writers {
        drop(writer.stdin.take());
    }
    assert!(writers.iter_mut().all(|writer| writer.wait().unwrap().success()));
    let kept = weights(&memory, day(0));
    assert_eq!((kept.len(), kept["shared"]), (22, 20.0));
}
