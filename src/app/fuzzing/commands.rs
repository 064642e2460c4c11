//! Placeholders. Commands are filled in and split into words, never run.

use super::{FuzzTarget, lossy, parts};
use crate::app::command::{Context, Template};
use crate::app::settings::Shell;
use crate::text::fields::Delimiter;

pub const PLACEHOLDERS: FuzzTarget = FuzzTarget {
    name: "placeholders",
    check: placeholders,
    seeds: &[
        "cat {} {+2..} \\{q} {q:-1} {n} {+f} {sr1} {fzf:prompt} '{print $1}'\nit's $a\n:\na:b 'c':\\d",
        "{+}\n\n\n\"a\" `b`",
    ],
    words: "{ } {} {q} {q: {+ {* {n} \\ .. , -1 f s r ' \" $ ;",
};

fn placeholders(bytes: &[u8]) {
    let [template, query, delimiter, line] = parts(bytes);
    let template = lossy(template);
    let delimiter = Delimiter::parse(&lossy(delimiter));
    let shell = Shell::parse("sh -c").expect("a shell");
    let expand = |template: &Template, context: &Context| {
        template.expand(context, &delimiter, |text, out| shell.quote(text, out), |_| Ok(b"file".to_vec())).ok()
    };
    let item = (7, line.to_vec());
    let context = Context {
        query: lossy(query),
        prompt: "> ".into(),
        current: Some(item.clone()),
        marked: vec![item.clone(); 2],
        matches: vec![item; 3],
        action: "up",
    };

    let parsed = Template::parse(&template);
    let script = expand(&parsed, &context);
    assert!(script.as_ref().map_or(bytes.contains(&0), |script| !script.contains(&0)), "just a NUL is refused");
    let mut needed = context.clone();
    needed.query.retain(|_| parsed.uses_query());
    needed.marked.retain(|_| parsed.uses_marks());
    needed.matches.retain(|_| parsed.uses_matches());
    needed.current.take_if(|_| !parsed.uses_lines());
    assert_eq!(expand(&parsed, &needed), script, "a template knows what it uses");

    if !bytes.contains(&0) {
        let words = expand(&Template::parse("{q} {} {+}"), &context).and_then(|script| shlex::bytes::split(&script));
        let values = [context.query.as_bytes(), line, line, line].map(<[u8]>::to_vec);
        assert_eq!(words, Some(values.to_vec()), "each value is one literal word");
        if !template.contains('}') {
            assert_eq!(script, Some(template.into_bytes()), "other text is left alone");
        }
    }
}
