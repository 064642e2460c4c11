//! Words that are written in other forms, layouts or scripts than they were typed.

use super::ranking::{assert_beats, assert_first};
use super::*;
use crate::search::query::Languages;

/// Lines in every script, among which each case must find its own.
const OTHERS: [&str; 12] = [
    "src/lib.rs",
    "notes.txt",
    "Минск.md",
    "список дел.txt",
    "Львів.jpg",
    "Πάτρα.pdf",
    "חיפה.doc",
    "بيروت.png",
    "대구.txt",
    "上海.txt",
    "テレビ.png",
    "Crème brûlée",
];

/// Each pair is a query and the line that it means.
#[track_caller]
fn assert_finds(cases: &[(&str, &str)]) {
    cases.iter().for_each(|(query, line)| assert_beats(query, line, &OTHERS));
}

/// All `lines` are listed in this order, whichever comes first in the input.
#[track_caller]
fn assert_order(query: &str, lines: &[&str]) {
    let reversed: Vec<&str> = lines.iter().rev().copied().collect();
    for input in [lines, &reversed] {
        assert_eq!(found(input, query, Options::default()), lines, "{query:?}");
    }
}

fn finds(line: &str, query: &str, options: &Options) -> bool {
    !found(&[line], query, options.clone()).is_empty()
}

#[test]
fn a_letter_may_be_two() {
    assert_beats("oeuf", "Œuf dur", &["Bouffe", "Poste neuf"]);
    assert_beats("groesse", "Größe.txt", &["Grosse Reise.txt", "Grosse.txt"]);
    assert_beats("größe", "Groesse", &["Grosse"]);
    assert_beats("grosse", "Grosse", &["Größe"]);
    assert_beats("mueller", "Müller", &["Muller", "Meller"]);
    assert_beats("strasse", "Straße", &["Strass", "Strafe"]);
    assert_finds(&[("grosse", "Größe"), ("grösse", "Größe"), ("aarhus", "Århus"), ("koebenhavn", "København")]);
    assert_finds(&[
        ("aether", "Æther"),
        ("thorn", "Þorn"),
        ("file", "ﬁle"),
        ("ijssel", "Ĳssel"),
        ("STRASSE", "Straße"),
    ]);
    assert_finds(&[
        ("œuf", "oeuf"),
        ("Œuf", "Oeuf"),
        ("straße", "STRASSE"),
        ("müller", "mueller"),
        ("gorsse", "Größe"),
    ]);
    assert_finds(&[("'oeuf", "Œuf"), ("^strasse$", "straße"), ("'straße", "strasse"), ("oe", "œ")]);
}

#[test]
fn folding_goes_both_ways_and_the_typed_form_comes_first() {
    let pairs = [
        ["cafe", "café"],
        ["lodz", "łódź"],
        ["елка", "ёлка"],
        ["οδος", "οδός"],
        ["احمد", "أحمد"],
        ["usb", "ｕｓｂ"],
        ["カメラ", "かめら"],
        ["カメラ", "ｶﾒﾗ"],
        ["かめら", "ｶﾒﾗ"],
        ["ガイド", "ｶﾞｲﾄﾞ"],
        ["ぱん", "ﾊﾟﾝ"],
        ["oeuf", "œuf"],
        ["strasse", "straße"],
    ];
    for [one, other] in pairs {
        assert_order(one, &[one, other]);
        assert_order(other, &[other, one]);
    }
    assert_beats("елка", "ёлка.jpg", &["белка.jpg"]);
    assert_order("かめら", &["かめら", "写真/古いカメラの箱.png"]);
    assert!(!finds("カメラ", "!かめら", &Options::default()) && finds("ｶﾒﾗ", "^かめら$", &Options::default()));
    assert!(!finds("e", "é", &Options::default()) && !finds("か", "が", &Options::default()));
}

#[test]
fn a_full_width_space_parts_terms() {
    assert!(finds("写真/東京.jpg", "東京\u{3000}写真", &Options::default()));
    assert!(finds("東京\u{3000}写真", "東京\u{3000}写真", &Options::default()));
    assert!(!finds("写真/東京.jpg", "東京\u{3000}写真", &in_mode(Mode::Fuzzy, Ambiguity::Fixed(0))));
}

#[test]
fn turkish_has_two_kinds_of_i() {
    assert_beats("ışık", "IŞIK.txt", &["aşık.txt", "isik.txt", "işik.txt"]);
    assert_beats("ışık", "ışık", &["IŞIK"]);
    assert_finds(&[("IŞIK", "ışık"), ("isik", "IŞIK"), ("istanbul", "İSTANBUL"), ("İzmir", "izmir"), ("ılık", "ILIK")]);
}

#[test]
fn latin_words_are_found_with_another_layout_on() {
    let main = ["ьфшт", "ЬФШТ", "ьфштюкы", "ьфштюкі", "ыкс.ьфшт", "ыкс/ьфшт", "μαιν", "צשןמ", "ةشهى", "ㅡ먀ㅜ", "ьфшn"];
    main.iter().for_each(|query| assert_finds(&[(query, "src/main.rs")]));
    assert_finds(&[("КУФВЬУ", "README.md"), ("Сфкпщ", "Cargo.toml"), ("ды", "ls"), ("ьфлу_фдд", "make_all")]);
    assert_finds(&[("ςορδ", "word"), (";θερυ", "query"), ("'םרג", "word"), ("/וקרט", "query"), ("צשןמץרד", "main.rs")]);
    assert_finds(&[
        ("لاعهمي", "build"),
        ("ﻻعهمي", "build"),
        ("مهلاف", "light"),
        ("ㅗ디ㅣㅐ", "hello"),
        ("재깅", "world"),
    ]);
    assert_finds(&[("ьшфт", "main.rs"), ("вщсгьтеы", "Documents"), ("пше згыр", "git push"), ("git згыр", "git push")]);
}

#[test]
fn other_scripts_are_found_with_the_latin_layout_on() {
    assert_finds(&[("jnxtn", "отчет.pdf"), ("jnxtn", "Отчёт.pdf"), ("jnx`n", "отчёт"), ("Jnxtn", "ОТЧЕТ")]);
    assert_finds(&[
        ("[kt,", "хлеб"),
        ("{kt,", "Хлеб"),
        (";ehyfk", "журнал"),
        (":ehyfk", "Журнал"),
        ("k.,jdm", "любовь"),
    ]);
    assert_finds(&[("j,]trn", "объект"), ("gj'n", "поэт"), ("'rhfy", "экран"), ("\"rhfy", "Экран"), ("<fyr", "Банк")]);
    assert_finds(&[
        ("rb]d", "Київ"),
        ("pdsn", "звіт"),
        ("'dhjgf", "Європа"),
        ("jnxtn.pdf", "отчет.pdf"),
        ("ljv", "дом"),
    ]);
    assert_finds(&[
        ("auhna", "Αθήνα"),
        ("Au;hna", "Αθήνα"),
        ("kosmow", "κόσμος"),
        ("akuo", "שלום"),
        (",nubv", "תמונה"),
    ]);
    assert_finds(&[(";jhf", "كتاب"), ("sghl", "سلام"), ("sbl", "سلام"), ("Hpl]", "أحمد"), ("lvpfh", "مرحبا")]);
    assert_finds(&[
        ("tjdnf", "서울"),
        ("gksrmf", "한글"),
        ("dkssudgktpdy", "안녕하세요"),
        ("ekfr", "닭"),
        ("tkrhk", "사과"),
    ]);
    assert_finds(&[("tjdn", "서울"), ("tjdnf", "\u{1109}\u{1165}\u{110b}\u{116e}\u{11af}"), ("dmlwk", "의자")]);
    assert_finds(&[
        ("jntxn", "отчет"),
        ("ljrevtns", "документы"),
        ("ujljdjq jnxtn", "годовой отчет"),
        ("tjdfn", "서울"),
    ]);
    assert_beats("Ekf", "딸", &["달"]);
    assert_beats("ekf", "달", &["딸"]);
}

#[test]
fn latin_letters_find_alphabets() {
    assert_finds(&[("moskva", "Москва.md"), ("Moskva", "Москва"), ("MOSKVA", "москва"), ("mosk", "Москва")]);
    let spellings = [
        ("Юрий", "yuriy yuri yury iurii jurij"),
        ("Хабаровск", "khabarovsk habarovsk xabarovsk"),
        ("Ельцин", "eltsin yeltsin el'cin"),
        ("борщ", "borshch borsch borsh"),
        ("ёлка", "elka yolka"),
        ("Алексей", "aleksey alexei"),
        ("Чайковский", "chaykovskiy tchaikovsky"),
        ("Київ", "kyiv kiyiv"),
        ("Αθήνα", "athina athena"),
        ("Θεσσαλονίκη", "thessaloniki"),
        ("μουσική", "mousiki musiki"),
        ("שלום", "shalom"),
        ("ירושלים", "yerushalayim"),
        ("كتاب", "kitab ktab"),
        ("مرحبا", "marhaba"),
        ("भारत", "bharat"),
        ("Երևան", "erevan"),
        ("თბილისი", "tbilisi"),
    ];
    for (line, queries) in spellings {
        queries.split(' ').for_each(|query| assert_without_typos(query, line));
    }
    assert_beats("mama", "мама", &["мямя"]);
    assert_order("otchyot", &["отчёт", "отчет"]);
    assert_order("otchet", &["отчет", "отчёт"]);
}

#[track_caller]
fn assert_without_typos(query: &str, line: &str) {
    assert_finds(&[(query, line)]);
    let ranking = search(&mut Searcher::new(Options::default()), &[line].iter().collect(), query, 1);
    assert_eq!((ranking.typos, marked(line, query)), (0, format!("[{line}]")), "{query}");
}

#[test]
fn latin_letters_find_chinese_korean_and_kana() {
    let spellings = [
        ("北京", "beijing bj beij bjing BeiJing BJ 北jing"),
        ("说明书", "sms shuomingshu"),
        ("重庆", "chongqing cq"),
        ("银行", "yinhang yh"),
        ("绿色", "lvse luse lüse"),
        ("西安", "xian"),
        ("臺灣", "taiwan"),
        ("서울", "seoul"),
        ("부산", "busan pusan"),
        ("김치", "gimchi kimchi"),
        ("한국", "hanguk hangug"),
        ("삼성", "samseong samsung"),
        ("신라", "silla"),
        ("사랑", "sarang"),
        ("감사합니다", "gamsahamnida"),
        ("カメラ", "kamera"),
        ("ｶﾞｲﾄﾞ", "gaido"),
        ("すし", "sushi susi"),
        ("とうきょう", "toukyou tokyo tōkyō"),
        ("ラーメン", "ramen raamen ra-men"),
        ("コーヒー", "kohi koohii"),
        ("きって", "kitte"),
        ("まっちゃ", "matcha maccha"),
        ("ざっし", "zasshi"),
        ("しゃしん", "shashin syasin"),
        ("ファイル", "fairu"),
        ("しんぶん", "shinbun shimbun"),
        ("こんにちは", "konnichiwa konnichiha"),
    ];
    for (line, queries) in spellings {
        queries.split(' ').for_each(|query| assert_without_typos(query, line));
    }
    assert_beats("sms", "说明书.pdf", &["报告.pdf", "什么.pdf"]);
    assert_beats("bj", "北京.txt", &["不是今天.txt", "毕业设计.txt"]);
    assert_beats("beijing", "北京", &["北京大学", "南京"]);
    assert_beats("shui", "水", &["说"]);
    assert_beats("xing", "行", &["兄", "省"]);
    assert_beats("kamera", "古いカメラ", &["カメラマン"]);
}

#[test]
fn a_transliteration_may_have_typos_and_other_terms() {
    assert_finds(&[
        ("mosvka", "Москва"),
        ("moskba", "Москва"),
        ("mokva", "Москва"),
        ("biejing", "北京"),
        ("beijng", "北京"),
    ]);
    assert_finds(&[("kamrea", "カメラ"), ("kamerra", "カメラ"), ("seuol", "서울"), ("chongqign", "重庆")]);
    assert_beats("moskva 2024", "Москва 2024.jpg", &["Москва 2023.jpg", "Минск 2024.jpg"]);
    assert_beats("bei jing", "北京", &["北方", "南京"]);
    assert_beats("moskva отчет", "Москва/отчет", &["Минск/отчет", "Москва/план"]);
    assert_beats("beijing kamera jpg", "北京/カメラ.jpg", &["北京/テレビ.jpg", "上海/カメラ.jpg"]);
    assert_beats("reprot beijing", "report北京.txt", &["report上海.txt"]);
    assert_beats("kamera", "カメラabc", &["カメラマン"]);
    assert_beats("moskva !plan", "Москва/план", &["Москва/plan"]);
    assert_eq!(found(&["서울", "北京", "Рим"], "beijing | seoul", Options::default()).len(), 2);
}

#[test]
fn a_chinese_character_of_the_same_sound_is_a_likely_slip() {
    assert_beats("说名书", "说明书.pdf", &["说唱书.pdf", "说名堂.pdf"]);
    assert_beats("北经大学", "北京大学", &["北方大学", "财经大学"]);
}

#[test]
fn what_was_typed_beats_what_it_might_have_meant() {
    assert_order("moskva", &["moskva.md", "Москва.md"]);
    assert_order("moskva", &["old/mymoskvaphotos/a.jpg", "Москва"]);
    assert_order("jnxtn", &["a/xjnxtny_1/b.txt", "отчет"]);
    assert_order("ьфшт", &["папка/аьфшты/файл", "main"]);
    assert_order("bj", &["src/objects/a.c", "北京"]);
    assert_order("ды", &["следы/1", "ls"]);
    assert_beats("sms", "systems.txt", &["说明书"]);
    assert_beats("Main", "Main.rs", &["отчет/main.rs"]);
    assert_order("kamera", &["カメラ.png", "camera.png"]);
    assert_beats("jnxtn", "отчет.pdf", &["java/lang/annotation/extra/retention.c"]);
}

#[test]
fn readings_need_a_plain_term_and_some_ambiguity() {
    let cases = [("main", "ьфшт"), ("отчет", "jnxtn"), ("москва", "moskva"), ("北京", "bj")];
    let fixed = |edits| in_mode(Mode::Fuzzy, Ambiguity::Fixed(edits));
    for (line, query) in cases {
        assert!(finds(line, query, &fixed(1)) && !finds(line, query, &fixed(0)), "{query}");
        assert!(!finds(line, query, &Options { exact: true, ..Options::default() }), "{query}");
        for exact in [format!("'{query}"), format!("'{query}'"), format!("^{query}"), format!("{query}$")] {
            assert!(!finds(line, &exact, &Options::default()), "{exact}");
        }
        assert!(finds(line, &format!("!{query}"), &Options::default()), "{query}");
    }
    for (line, query) in [("œuf", "oeuf"), ("ёлка", "елка"), ("usb", "ｕｓｂ"), ("カメラ", "かめら"), ("ガ", "ｶﾞ")]
    {
        assert!(!finds(line, query, &fixed(0)), "fzf does not find {line} for {query}");
    }
}

#[test]
fn each_can_be_switched_off() {
    let cases = [
        [("œ", "oe"), ("カメラ", "かめら")],
        [("main", "ьфшт"), ("отчет", "jnxtn")],
        [("москва", "moskva"), ("北京", "bj")],
    ];
    for off in 0..cases.len() {
        let languages = Languages { folding: off != 0, wrong_layout: off != 1, transliterate: off != 2 };
        for (kind, (line, query)) in cases.iter().enumerate().flat_map(|(kind, cases)| cases.map(|case| (kind, case))) {
            assert_eq!(finds(line, query, &Options { languages, ..Options::default() }), kind != off, "{query}");
        }
    }
}

#[test]
fn the_keyboard_says_which_keys_are_neighbours() {
    let on = |keyboard| Options { keyboard, ..Options::default() };
    for (keyboard, query, near, near_on_qwerty) in [
        (Keyboard::Qwertz, "worz", "wort", "worx"),
        (Keyboard::Azerty, "zolm", "zoll", "zoln"),
        (Keyboard::Dvorak, "wush", "wust", "wusg"),
        (Keyboard::Colemak, "zorf", "zorp", "zord"),
    ] {
        assert_first(on(keyboard), query, near, &[near_on_qwerty]);
        assert_beats(query, near_on_qwerty, &[near]);
    }
    assert_first(on(Keyboard::Azerty), "ьфшт", ",qin", &["main"]);
    assert_first(on(Keyboard::Qwertz), "yvf", "яма", &["нма"]);
    assert!(finds("cat", "cst", &on(Keyboard::Qwerty)) && !finds("cat", "cst", &on(Keyboard::None)));
}

#[test]
fn another_script_has_the_neighbours_of_its_own_layout() {
    assert_beats("кошеа", "кошка", &["кошма"]);
    assert_beats("καλπ", "καλο", &["καλα"]);
    assert_beats("שלוח", "שלול", &["שלוש"]);
    assert_beats("كتال", "كتاب", &["كتاض"]);
    assert_beats("대한민굳", "대한민국", &["대한민족"]);
}

fn marked(line: &str, query: &str) -> String {
    let options = Options::default();
    let ranking = search(&mut Searcher::new(options.clone()), &[line].iter().collect(), query, 1);
    let mut text = line.to_owned();
    let whole = 0..line.len();
    for found in highlight(&ranking.plan, &options, line.as_bytes(), std::slice::from_ref(&whole)).iter().rev() {
        text.insert(found.bytes.end, if found.typo { '}' } else { ']' });
        text.insert(found.bytes.start, if found.typo { '{' } else { '[' });
    }
    text
}

#[test]
fn the_highlight_falls_on_the_original_characters() {
    for (query, expected) in [
        ("beijing", "去[北京]的路.txt"),
        ("bd", "[北]京[大]学"),
        ("moskav", "Щи/[Моск]{ва}.md"),
        ("jnxtn pdf", "мой [отчет].[pdf]"),
        ("ьфшт", "src/[main].rs"),
        ("groesse", "die [Größe] 2"),
        ("いど", "ｶﾞ[ｲﾄﾞ]ﾌﾞｯｸ"),
        ("seoul", "e\u{301} [\u{1109}\u{1165}\u{110b}\u{116e}\u{11af}]역"),
    ] {
        assert_eq!(marked(&expected.replace(['[', ']', '{', '}'], ""), query), expected);
    }
}

#[test]
fn the_ranking_tells_what_the_query_was_read_as() {
    let lines = ["src/main.rs", "Отчет.pdf", "北京.txt", "서울", "Größe"].iter().collect();
    for (query, expected) in [
        ("ьфшт", Some("main")),
        ("src ьфшт", Some("src main")),
        ("jnxtn", Some("отчет")),
        ("Jnxtn pdf", Some("Отчет pdf")),
        ("bj", Some("北京")),
        ("tjdnf", Some("서울")),
        ("main", None),
        ("pdf", None),
        ("groesse", None),
    ] {
        assert_eq!(search(&mut Searcher::new(Options::default()), &lines, query, 9).read_as.as_deref(), expected);
    }
}

#[test]
fn an_ascii_query_on_an_ascii_list_gets_no_variants() {
    let plan = |languages| {
        let mut searcher = Searcher::new(Options { languages, ..Options::default() });
        ["ma", "mian", "'main"].map(|query| search(&mut searcher, &["main"].iter().collect(), query, 1).plan)
    };
    assert_eq!(
        plan(Options::default().languages),
        plan(Languages { folding: true, wrong_layout: false, transliterate: false })
    );
}
