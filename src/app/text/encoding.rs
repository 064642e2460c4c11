//! The names of encodings, as people and other programs write them.

use encoding_rs::Encoding;

use crate::text::suggest::unknown;

/// Names that the WHATWG standard lacks, without punctuation, each with a label that it has.
const ALIASES: [(&str, &str); 28] = [
    ("cp932", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("cp874", "windows-874"),
    ("cp1200", "utf-16le"),
    ("cp1201", "utf-16be"),
    ("cp10000", "macintosh"),
    ("cp20866", "koi8-r"),
    ("cp21866", "koi8-u"),
    ("cp54936", "gb18030"),
    ("cp65001", "utf-8"),
    ("uhc", "euc-kr"),
    ("ujis", "euc-jp"),
    ("euccn", "gbk"),
    ("big5hkscs", "big5"),
    ("macroman", "macintosh"),
    ("maccyrillic", "x-mac-cyrillic"),
    ("latin7", "iso-8859-13"),
    ("latin8", "iso-8859-14"),
    ("latin9", "iso-8859-15"),
    ("latin10", "iso-8859-16"),
    ("tis6202533", "tis-620"),
    ("utf8sig", "utf-8"),
    ("utf8bom", "utf-8"),
    ("ucs2le", "utf-16le"),
    ("ucs2be", "utf-16be"),
    ("iso885916", "iso-8859-16"),
];

/// Labels that the standard knows only with their punctuation.
const COMMON: [&str; 16] = [
    "utf-8",
    "utf-16",
    "utf-16le",
    "utf-16be",
    "ucs-2",
    "latin1",
    "latin2",
    "windows-1251",
    "windows-1252",
    "koi8-r",
    "koi8-u",
    "tis-620",
    "shift_jis",
    "euc-jp",
    "euc-kr",
    "iso-2022-jp",
];

/// Case and punctuation do not count, and a Windows code page goes by any of its usual prefixes.
pub fn encoding_named(name: &str) -> Result<&'static Encoding, String> {
    let standard = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    let bare = without_punctuation(name);
    let number = ["microsoftcp", "windows", "win", "ms", ""]
        .iter()
        .find_map(|prefix| bare.strip_prefix(prefix)?.parse::<u32>().ok());
    let bare = number.map_or(bare, |number| format!("cp{number}"));
    let alias = ALIASES.iter().find(|(alias, _)| *alias == bare).map(|&(_, label)| label);
    let label = alias.or_else(|| COMMON.into_iter().find(|label| without_punctuation(label) == bare));
    standard(name).or_else(|| standard(label.unwrap_or(&bare))).ok_or_else(|| match bare.as_str() {
        "ansi" | "oem" => format!("'{name}' differs from one Windows to another: name its code page, such as cp1252"),
        _ => unknown("encoding", name, COMMON.into_iter().chain(["gbk", "gb18030", "big5"])),
    })
}

fn without_punctuation(name: &str) -> String {
    name.to_lowercase().replace(['-', '_', ' '], "")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_as_other_programs_write_them() {
        let cases = [
            ("cp932 CP-932 windows-932 ms932 ShiftJIS sjis", "Shift_JIS"),
            ("cp949 euckr EUC_KR uhc", "EUC-KR"),
            ("utf16 UTF_16_LE utf16le ucs2", "UTF-16LE"),
            ("win1251 1251 microsoft-cp1251", "windows-1251"),
            ("latin-1 iso8859_1", "windows-1252"),
            ("ISO8859-2 latin_2", "ISO-8859-2"),
            ("utf-8-sig utf8", "UTF-8"),
        ];
        for (names, expected) in cases {
            names
                .split(' ')
                .for_each(|name| assert_eq!(encoding_named(name).map(Encoding::name), Ok(expected), "{name}"));
        }
        assert!(ALIASES.map(|(alias, _)| alias).iter().chain(&COMMON).all(|name| encoding_named(name).is_ok()));
    }

    #[test]
    fn another_encoding_is_never_suggested() {
        for name in
            ["ansi", "cp850", "cp437", "utf-32", "utf-7", "latin11", "windows-1259", "ebcdic", "euc-tw", "koi8-t"]
        {
            assert!(!encoding_named(name).unwrap_err().contains("did you mean"), "{name}");
        }
        assert!(encoding_named("latni1").unwrap_err().ends_with("did you mean 'latin1'?"));
    }
}
