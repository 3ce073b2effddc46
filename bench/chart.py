"""Draws the speed-ups in the tables of docs/performance.md as docs/images/speed.svg."""

import math
import re
from html import escape
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
TITLES = {
    "recombination": "over Z, many modular factors",
    "products": "over Z, random products",
    "word-primes": "modulo a word",
    "other-fields": "other finite fields",
    "several-variables": "several variables",
    "real-roots": "real roots",
    "complex-roots": "complex roots",
    "matrices": "determinants and LLL",
    "integers": "integer factoring",
    "corners": "tiny, huge, repeated, structured",
}
LEFT, DECADE, TOP, ROW = 330, 110, 64, 28


def speed_ups(page: str, group: str) -> tuple[list[float], float]:
    """Those of the workloads, and their mean."""
    section = page.split(f"### {group}\n")[1].split("\n#")[0]
    *rows, mean = map(float, re.findall(r"([\d.]+)\** \|$", section, re.MULTILINE))
    return rows, mean


def position(speed_up: float) -> float:
    """Dots beyond the axis stay at its end."""
    return round(LEFT + DECADE * min(max(math.log10(speed_up), -1), 3.2), 1)


def chart(page: str) -> str:
    width, bottom = LEFT + 4 * DECADE, TOP + ROW * len(TITLES)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{bottom + 34}" font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        '<text x="12" y="24" font-size="15" font-weight="bold">Times as fast as the fastest of FLINT, NTL, PARI, MPSolve and fplll</text>',
        '<text x="12" y="44" fill="#555">One thread. A bar is the geometric mean of a group, and a dot one workload.</text>',
    ]
    for tick in (0.1, 1, 10, 100, 1000):
        x, colour = position(tick), "#333" if tick == 1 else "#ddd"
        parts.append(f'<path d="M{x} {TOP - 4}V{bottom}" stroke="{colour}"/>')
        parts.append(f'<text x="{x}" y="{bottom + 18}" text-anchor="middle" fill="#555">{tick}</text>')
    for index, (group, title) in enumerate(TITLES.items()):
        (rows, mean), y = speed_ups(page, group), TOP + ROW * index + ROW // 2
        parts.append(f'<text x="12" y="{y + 4}">{escape(title)}</text>')
        parts.append(f'<path d="M{LEFT} {y}H{position(mean)}" stroke="#8fb8de" stroke-width="18"/>')
        parts += (f'<circle cx="{position(row)}" cy="{y}" r="3" fill="#1d4e7e" fill-opacity="0.7"/>' for row in rows)
        parts.append(f'<text x="{width - 16}" y="{y + 4}" text-anchor="end" font-weight="bold">{mean}×</text>')
    return "\n".join([*parts, "</svg>", ""])


if __name__ == "__main__":
    (DOCS / "images/speed.svg").write_text(chart((DOCS / "performance.md").read_text("utf-8")), "utf-8")
