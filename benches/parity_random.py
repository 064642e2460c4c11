"""Random combinations of flags, sizes and keys for parity.py. Searches are exact and unsorted, so the lists agree."""

from random import Random

BORDERS = "rounded|sharp|double|block|horizontal|vertical|top|bottom|left|right|none"
# One flag a line. In {a|b}, one is chosen.
FLAGS = f"""
--layout {{reverse|reverse-list}}
--reverse
--height {{5|9|50%|~12|-3|~100%}}
--margin {{1|1,3|10%|0,2,1}}
--padding {{1|0,2|10%}}
--style {{minimal|full|full:line|full:sharp}}
--border {{{BORDERS}|line}}
--list-border {{{BORDERS}}}
--input-border {{{BORDERS}|line}}
--header-border {{{BORDERS}|line|inline}}
--header-lines-border {{{BORDERS}|line|inline}}
--footer-border {{{BORDERS}|line|inline}}
--{{border|list|input|header|footer|preview}}-label {{L|' a label that is rather long '}}
--{{border|list|input|header|footer|preview}}-label-pos {{2|-3|0:bottom}}
--header {{H|$'one\\ntwo'|"$(seq -s ' ' 40)"}}
--header-lines {{1|2}}
--header-first
--footer {{F|$'one\\ntwo'}}
--info {{inline|inline-right|right|hidden|'inline: / '}}
--no-separator
--separator {{=|'-+'}}
--no-scrollbar
--scrollbar {{x|xy}}
--no-input
--no-unicode
--prompt {{''|'Find: '|'漢> '}}
--ghost 'type here'
--pointer {{''|'=>'|'*'}}
--marker {{''|'++'|'*'}}
--gutter {{' '|:}}
--ellipsis {{''|...|…}}
--multi
--cycle
--tac
--track
--raw
--highlight-line
--wrap{{|=word}}
--wrap-sign {{''|'>>> '}}
--gap {{1|2}}
--keep-right
--no-hscroll
--hscroll-off {{0|3|99}}
--scroll-off {{0|1|99}}
--freeze-{{left|right}} {{1|2}}
--tabstop {{2|4}}
--with-nth {{2..|1,-1}}
--nth {{1|2..}}
--ansi
--read0
--read0 --multi
--preview {{'echo {{}}'|'seq 50'|'seq -s " " 200'}}
--preview 'seq 50' --preview-window {{up|down|left|right|next}},{{3|30%|70%}},border-{{{BORDERS}|line}}
--preview-window {{wrap|wrap-word|follow|~2|+9|noinfo|hidden|'<30(up)'}}
--color {{light|16|bw|bg:17|bg:17,list-bg:18,header-bg:20,input-bg:19|fg:3,bg+:-1|alt-bg:23|fg:dim,nth:regular}}
--no-bold
""".strip().splitlines()
INPUTS = [
    "seq 100",
    "seq 4",
    "seq -f '%g aaa bbb ccc ddd eee fff ggg hhh iii jjj kkk lll mmm nnn ooo ppp qqq rrr sss' 30",
    r"printf '%s\tone\t漢字 two three\tfour five six seven eight nine ten\tppp end\n' $(seq 20)",
    r"printf '\033[32m%s\033[m aaa \033[1;44mbbb ppp\033[m ccc\n' $(seq 20)",
    r"printf '%s one\ntwo ppp\0%s\0%s a\nb\nc 1\0' $(seq 21)",
]
ACTIONS = """toggle-preview toggle-header toggle-input toggle-wrap toggle-wrap-word toggle-raw toggle-hscroll toggle-all
last half-page-up half-page-down offset-up offset-down offset-middle preview-page-down preview-bottom exclude jump
change-header(new) change-header() change-footer(new) change-footer() change-header-lines(1) change-multi(2)
change-preview-window(up) change-preview-window(left,border-none) toggle-preview-wrap pos(9) toggle-multi-line
track-current toggle-track toggle-search select-all up-selected exclude-multi best change-nth(2) hide-preview"""
KEYS = """up up down pgup pgdn tab btab shift-down 1 pp bs f5 f6 f5 f6 resize:44x13 ctrl-p ctrl-n
click:9,4 right-click:9,6 scroll-up:9,5 scroll-down:22,5"""
SIZES = ["60x16", "60x24", "80x24", "40x12", "31x20", "24x9"]


def _chosen(flag: str, chance: Random) -> str:
    start = flag.find("{")
    if start < 0 or flag.startswith("{}", start):
        return flag
    end = flag.replace("{}", "..").index("}", start)
    return flag[:start] + chance.choice(flag[start + 1 : end].split("|")) + _chosen(flag[end + 1 :], chance)


def combination(seed: int) -> tuple[list[str], dict[str, str]]:
    """The flags, and the other keys of a case."""
    chance = Random(seed)
    flags = [_chosen(flag, chance) for flag in chance.sample(FLAGS, chance.randint(4, 10))]
    flags += [f"--bind '{key}:{chance.choice(ACTIONS.split())}'" for key in ("f5", "f6")]
    keys = " ".join(chance.choices(KEYS.split(), k=6))
    return flags, {"input": chance.choice(INPUTS), "size": chance.choice(SIZES), "keys": keys}
