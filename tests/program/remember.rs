//! Remembered picks, and reviewing marks.

use std::os::unix::fs::PermissionsExt;

use crate::bindings::UP;
use crate::support::Sandbox;

/// One place for the memory on every system.
const STATE: &str = "export XDG_STATE_HOME=$HOME/state;";
const FILE: &str = "../home/state/typick/remember/n.picks";
const LINES: &str = "note one\nnote two\nother\n";

fn remember(sandbox: &Sandbox, line: &str) {
    assert_eq!(sandbox.run(&format!("{STATE} typick --remember n -1"), line).result(), (0, &*format!("{line}\n")));
}

fn listed(sandbox: &Sandbox, query: &str, input: &str) -> String {
    sandbox.run(&format!("{STATE} typick --remember n -f '{query}'"), input).text()
}

#[test]
fn a_pick_leads_the_next_list_and_only_its_owner_can_read_it() {
    let sandbox = Sandbox::new();
    let script = format!("{STATE} printf '{LINES}' | typick --remember n");
    assert_eq!(sandbox.script(&script).wait_for("3/3").send("two\r").end().text(), "note two\n");
    assert_eq!(sandbox.script(&script).wait_for("3/3").send("\r").end().text(), "note two\n");
    let mode = |path: &std::path::Path| path.metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!((mode(&sandbox.path(FILE)), mode(sandbox.path(FILE).parent().unwrap())), (0o600, 0o700));
}

#[test]
fn usual_picks_win_among_comparable_matches_only() {
    let sandbox = Sandbox::new();
    ["other", "note two", "note two", "n-o-t-e"].iter().for_each(|line| remember(&sandbox, line));
    assert_eq!(listed(&sandbox, "", LINES), "note two\nother\nnote one\n");
    assert_eq!(listed(&sandbox, "note", LINES), "note two\nnote one\n");
    assert_eq!(listed(&sandbox, "note", "n-o-t-e\nnote\n"), "note\nn-o-t-e\n");
}

#[test]
fn nothing_is_written_unasked_by_filter_or_on_abort() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run(&format!("{STATE} typick -1"), "a\n").code, 0);
    assert_eq!(listed(&sandbox, "other", LINES), "other\n");
    assert_eq!(
        sandbox.script(&format!("{STATE} echo a | typick --remember n")).wait_for("1/1").send("\x03").end().code,
        130
    );
    assert_eq!(sandbox.path("../home").read_dir().unwrap().count(), 0);
}

#[test]
fn a_profile_can_turn_it_on_and_the_line_is_remembered_as_it_was_read() {
    let sandbox = Sandbox::new();
    sandbox.write("../home/.config/typick/config.toml", "[profile.p]\nremember = 'n'\nrules = ['typography']\n");
    assert_eq!(sandbox.run(&format!("{STATE} typick --profile p -1 --accept-nth 2"), "b c...\n").text(), "c…\n");
    assert_eq!(listed(&sandbox, "", "a\nb c...\n"), "b c...\na\n");
}

#[test]
fn two_projects_files_stay_apart() {
    let sandbox = Sandbox::new();
    for project in ["one", "two"] {
        ["main", "lib"].iter().for_each(|name| sandbox.write(format!("{project}/src/{name}.rs"), ""));
    }
    let run = |folder: &str, flags: &str| {
        sandbox.script(&format!("{STATE} cd {folder}; typick --remember n {flags}")).end().text()
    };
    for _ in 0..2 {
        assert_eq!(run("one", "-1 -q main"), "src/main.rs\n");
    }
    assert_eq!(run("two", "-1 -q lib"), "src/lib.rs\n");
    let first = |folder| run(folder, "-f '' --limit 1");
    assert_eq!(["one", "two", "."].map(first), ["src/main.rs\n", "src/lib.rs\n", "one/src/main.rs\n"]);
}

#[test]
fn twenty_pickers_accepting_at_once_lose_no_pick() {
    let (shared, own): (_, Vec<_>) = (Sandbox::new(), (0..20).map(|_| Sandbox::new()).collect());
    let command = format!("XDG_STATE_HOME='{}' typick --remember n", shared.path("../home/state").display());
    let mut pickers: Vec<_> =
        own.iter().zip(10..).map(|(sandbox, line)| sandbox.pick(&command, format!("{line}\n"))).collect();
    for picker in &mut pickers {
        picker.wait_for("1/1");
    }
    for picker in &mut pickers {
        picker.send("\r");
    }
    let picks: String = pickers.iter_mut().map(|picker| picker.end().text()).collect();
    assert_eq!(picks.lines().count(), 20);
    assert!(listed(&shared, "", &format!("never\n{picks}")).ends_with("never\n"));
}

#[test]
fn a_key_forgets_one_line_and_a_flag_all() {
    let sandbox = Sandbox::new();
    ["other", "other", "note two"].iter().for_each(|line| remember(&sandbox, line));
    let mut picker = sandbox.script(&format!("{STATE} printf '{LINES}' | typick --remember n"));
    picker.wait_for("▌ other").send("\x1bx").wait_for("forgotten").wait_for("▌ note two").send("\x03").end();
    assert_eq!(listed(&sandbox, "", LINES), "note two\nnote one\nother\n");
    assert_eq!(sandbox.run(&format!("{STATE} typick --forget n"), "").result(), (0, ""));
    assert_eq!(listed(&sandbox, "", LINES), LINES);
}

#[test]
fn a_name_cannot_reach_outside_the_state_directory() {
    for flags in ["--remember ../x -1", "--remember /x -f a", "--forget ../x", "--forget ''"] {
        Sandbox::new().run(&format!("{STATE} typick {flags}"), "a\n").assert_refused("name");
    }
}

#[test]
fn trouble_with_the_memory_never_costs_the_selection() {
    let sandbox = Sandbox::new();
    sandbox.write(FILE, "typick-remember 1\n1700000000 1000 5 other\n1700000000 10");
    remember(&sandbox, "note two");
    assert_eq!(listed(&sandbox, "", LINES), "note two\nother\nnote one\n");

    let newer = "typick-remember 2\nunknown\n";
    sandbox.write(FILE, newer);
    let ended = sandbox.run(&format!("{STATE} typick --remember n -1"), "a\n");
    assert!(ended.result() == (0, "a\n") && ended.stderr.contains("newer"), "{ended:?}");
    assert_eq!(sandbox.read(FILE), newer.as_bytes());

    let ended = sandbox.run("XDG_STATE_HOME=/dev/null typick --remember n -1", "a\n");
    assert!(ended.result() == (0, "a\n") && ended.stderr.lines().count() == 1, "{ended:?}");
}

#[test]
fn marks_can_be_reviewed_and_taken_back() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick -m", LINES);
    picker.wait_for("3/3").send("\x1bv").wait_for("no line is marked");
    picker.send(format!("\t{UP}{UP}\t\x1bv")).wait_for("marked only").wait_for("2/3 (2)").wait_gone("note two");
    picker.send("\t").wait_for("1/3 (1)").wait_gone("note one").send("\x1bv").wait_for("3/3 (1)");
    assert_eq!(picker.send("\r").end().result(), (0, "other\n"));
}

#[test]
fn a_line_is_known_by_its_id_or_by_what_is_printed_of_it() {
    let later = "1 db 2 days\n2 web 6 weeks\n";
    // The first is a pick as version 0.1 stored it, which took no notice of fields.
    for (picked_with, listed_with) in
        [("", "--accept-nth 2"), ("--accept-nth 2", "--accept-nth 2"), ("--id-nth 2", "--id-nth 2 --accept-nth 3")]
    {
        let sandbox = Sandbox::new();
        let first = || sandbox.run(&format!("{STATE} typick --remember n {listed_with} --accept-nth 2 -f ''"), later);
        assert_eq!(sandbox.run(&format!("{STATE} typick --remember n -1 {picked_with}"), "7 web 5 weeks\n").code, 0);
        assert_eq!(first().text(), "web\ndb\n");
        let script = format!("{STATE} printf '{later}' | typick --remember n {listed_with}");
        sandbox.script(&script).wait_for("2/2").send("\x1bx").wait_for("forgotten").send("\x03").end();
        assert_eq!(first().text(), "db\nweb\n");
    }
}
