//! Other layouts and scripts, as the program offers them: the switches, the status line, and streams.

use std::io::Write;

use crate::support::Sandbox;

const LINES: &str = "src/main.rs\nотчет.pdf\nМосква.md\nŒuf dur\nmarx\nmart\n";

#[test]
fn the_status_line_shows_what_the_query_was_read_as() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick", LINES);
    picker.wait_for("6/6").send("ьфшт").wait_for("1/6").wait_for("read as main");
    picker.send("\x15main").wait_for("> main").wait_gone("read as");
    picker.send("\x15jntxn").wait_for("read as отчет · 1 typo");
    assert_eq!(picker.send("\r").end().result(), (0, "отчет.pdf\n"));
}

#[test]
fn each_has_a_flag_and_a_config_key() {
    let sandbox = Sandbox::new();
    for (name, query) in [("folding", "'^oeuf'"), ("wrong-layout", "jnxtn"), ("transliterate", "moskva")] {
        sandbox.write("off.toml", format!("{name} = false"));
        let status = |flags: &str| sandbox.run(&format!("typick {flags} -f {query}"), LINES).result().0;
        let flags = ["", &format!("--no-{name}"), "--config off.toml", &format!("--config off.toml --{name}")];
        assert_eq!(flags.map(status), [0, 1, 1, 0], "{name}");
    }
    sandbox.write("keys.toml", "keyboard = \"qwertz\"");
    let first = |flags: &str| sandbox.run(&format!("typick {flags} --limit 1 -f marz"), LINES).text();
    assert_eq!(["", "--keyboard qwertz", "--config keys.toml"].map(first), ["marx\n", "mart\n", "mart\n"]);
    sandbox.run("typick --keyboard qwertu -f a", "").assert_refused("qwert");
}

#[test]
fn a_stream_gives_out_readings_at_once_if_no_term_can_have_a_typo() {
    let sandbox = Sandbox::new();
    let mut input = sandbox.pipe("input");
    let mut filter = sandbox.script("typick +s -f bj <input >/dev/tty");
    input.write_all("上海\n北京\n".as_bytes()).unwrap();
    filter.wait_for("北京");
}
