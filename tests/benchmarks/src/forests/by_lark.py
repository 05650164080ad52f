"""Runs Lark as `script.rs` asks. The arguments are its parser, the grammar and the input."""

import sys
from pathlib import Path

from lark import Lark, ParseTree, Token


def main(parser: str, grammar: str, source: str) -> None:
    # Our trees have every token too.
    lark: Lark = Lark.open(grammar, parser=parser, keep_all_tokens=True)
    text: str = Path(source).read_text(encoding="utf-8")
    tree: ParseTree | None = None
    for request in sys.stdin:
        if request == "parse\n":
            tree = lark.parse(text)
            print("done", flush=True)
        elif tree is None:
            print("ready", flush=True)
        else:
            tokens: int = sum(1 for _ in tree.scan_values(lambda it: isinstance(it, Token)))
            print(f"{tokens} tokens", flush=True)


main(*sys.argv[1:])
