"""Prints NLTK's count for each line of input, and then the seconds that all of it took."""

import sys
import time

import nltk


def count(parser: nltk.ChartParser, sentence: str) -> int:
    try:
        return sum(1 for _ in parser.parse(sentence.split()))
    except ValueError:  # an unknown word
        return 0


started: float = time.perf_counter()
with open(sys.argv[1], encoding="latin-1") as file:
    grammar: nltk.CFG = nltk.CFG.fromstring(file.read())
# The fastest of its chart parsers on a large grammar.
left_corner: nltk.ChartParser = nltk.LeftCornerChartParser(grammar)
for line in sys.stdin:
    print(count(left_corner, line))
print(time.perf_counter() - started)
