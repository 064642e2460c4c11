//! Picking lines with the default keys.

use crate::support::Sandbox;

#[test]
fn a_typo_is_forgiven_and_shown() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick", "open firefox\nclose all\n");
    picker.wait_for("2/2").send("fierfox").wait_for("1/2").wait_for("ambiguity 1");
    assert_eq!(picker.send("\r").end().result(), (0, "open firefox\n"));
}
