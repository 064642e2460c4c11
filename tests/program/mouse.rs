//! Dragging with the mouse.

use crate::support::{Sandbox, Screen, Session};

fn picker<'a>(sandbox: &'a Sandbox, flags: &str) -> Session<'a> {
    let screen = Screen { rows: 12, columns: 40, ..Screen::default() };
    let mut picker = sandbox.script_on(screen, &format!("seq 100 | typick --sync --reverse {flags}"));
    picker.wait_for("100/100");
    picker
}

/// Between two cells, each a column and a row from 1.
fn drag((x, y): (u16, u16), (to_x, to_y): (u16, u16)) -> String {
    format!("\x1b[<0;{x};{y}M\x1b[<32;{to_x};{to_y}M\x1b[<0;{to_x};{to_y}m")
}

#[test]
fn the_lists_scrollbar_follows_the_mouse_even_beside_it() {
    let sandbox = Sandbox::new();
    let mut picker = picker(&sandbox, "--scroll-off 0");
    assert_eq!(picker.send(drag((40, 3), (9, 12))).send("\r").end().result(), (0, "91\n"));
}

#[test]
fn the_previews_text_scrollbar_and_border_can_be_dragged() {
    let sandbox = Sandbox::new();
    let mut picker = picker(&sandbox, "--preview 'echo wide $FZF_PREVIEW_COLUMNS; seq 2 50'");
    picker.wait_for("wide 16").send(drag((21, 5), (15, 5))).wait_for("wide 22");
    picker.send(drag((30, 9), (30, 4))).wait_for(" 6/50");
    picker.send(drag((39, 3), (30, 12))).wait_for("41/50");
}
