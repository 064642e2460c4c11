//! Images reach the terminal from a preview command, and from nowhere else.

use crate::bindings::UP;
use crate::support::{Sandbox, Session};

const SIXEL: &str = "\x1bPq#0;2;100;0;0#0~~~~\x1b\\";
const KITTY: &str = "\x1b_Ga=T,f=24,s=1,v=1,m=1;AAAA\x1b\\\x1b_Gm=0;\x1b\\";
const ITERM: &str = "\x1b]1337;File=inline=1;height=2:AAAA\x07";
const KITTY_DELETE: &str = "\x1b_Ga=d";

fn times_sent(picker: &Session, sequence: &str) -> usize {
    String::from_utf8_lossy(&picker.bytes()).matches(sequence).count()
}

#[test]
fn an_image_is_sent_once_and_cleared() {
    for image in [SIXEL, KITTY, ITERM] {
        let sandbox = Sandbox::new();
        sandbox.write("one", format!("title\n{image}\n"));
        sandbox.write("two", "plain\n");
        let mut picker = sandbox.pick("typick --preview 'cat {}' --bind 'x:change-header(changed)'", "one\ntwo\n");
        picker.wait_until("the image", |picker| times_sent(picker, image) > 0).send("x").wait_for("changed");
        picker.send(UP).wait_for("plain");
        assert_eq!(times_sent(&picker, image), 1);
        assert_eq!(times_sent(&picker, KITTY_DELETE), usize::from(image == KITTY));
    }
}

#[test]
fn leaving_deletes_a_kitty_image() {
    let sandbox = Sandbox::new();
    sandbox.write("one", KITTY);
    let mut picker = sandbox.pick("typick --height 10 --preview 'cat {}'", "one\n");
    picker.wait_until("the image", |picker| times_sent(picker, KITTY) > 0).send("\r").end();
    assert_eq!(times_sent(&picker, KITTY_DELETE), 1);
}

#[test]
fn none_passes_from_a_line_a_header_or_a_walked_file() {
    let all = format!("{SIXEL}\n{KITTY}\n{ITERM}\nlast\n");
    for command in
        ["typick <all", "typick --ansi <all", "typick --header-lines 3 <all", "typick --bind load:show-preview"]
    {
        let sandbox = Sandbox::new();
        sandbox.write("all", &all);
        let mut picker = sandbox.script(command);
        picker.wait_for("last");
        assert_eq!(["\x1bP", "\x1b_", "\x1b]"].map(|start| times_sent(&picker, start)), [0; 3], "{command}");
    }
}

#[test]
fn endless_images_end_at_the_limit_and_keys_still_answer() {
    let sandbox = Sandbox::new();
    sandbox.write("image", KITTY);
    let mut picker = sandbox.pick("typick --preview 'yes \"$(cat image)\" | tr -d \"\\n\"'", "one\ntwo\n");
    assert_eq!(picker.wait_for("only 100 images").send("t\r").end().result(), (0, "two\n"));
}
