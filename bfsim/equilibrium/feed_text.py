"""A feed as it is typed or pasted: a line for each substance."""

import math
import re

from bfsim.errors import InputError, raise_problems

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_LINE = re.compile(
    rf"(?P<name>[^\s=@,;]+)[\s=;]+(?P<amount>{_NUMBER})(?:[\s;@]+(?P<celsius>{_NUMBER})\s*(?:°\s*)?C?)?[\s;]*"
)
_NEXT_ON_LINE = re.compile(r",(?=\s*[A-Za-z][^\s=,@]*\s*=[^@]*$)")  # as in CO=24,CO2=20
_HEADER = re.compile(r"\D*\b(species|substance|formula|amount)\b\D*", re.IGNORECASE)


def parse_feed_lines(text: str) -> dict[str, float]:
    """`air 100 1200` as {"air@1200": 100}. Lines of the same stream add up."""
    feed: dict[str, float] = {}
    problems = []
    lines = [(number, part) for number, line in enumerate(text.splitlines(), 1) for part in _NEXT_ON_LINE.split(line)]
    for number, line in lines:
        if not line.strip() or (not feed and _HEADER.fullmatch(line)):
            continue
        found = _LINE.fullmatch(line.strip())
        if not found or not 0 <= float(found["amount"]) < math.inf:
            remedy = "Write a substance, an amount of 0 or more, and any temperature, as in 'air 100 1200'."
            problems.append(f"line {number} ('{line.strip():.60}'): {remedy}" + " Use a decimal point." * ("," in line))
            continue
        key = found["name"] + (f"@{float(found['celsius']):.10g}" if found["celsius"] else "")
        feed[key] = feed.get(key, 0.0) + float(found["amount"])
    raise_problems("The feed", problems)
    if not feed:
        raise InputError("The feed is empty. Write a line such as 'CO 24'.")
    return feed
