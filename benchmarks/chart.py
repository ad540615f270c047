"""Draws speed-ups as a bar chart in SVG."""

from html import escape

WIDTH = 720
LEFT = 330
TOP = 44
ROW = 26


def bar_chart(title: str, gains: dict[str, float]) -> str:
    """The greatest comes first. A line marks 1x, where nothing is gained."""
    unit = (WIDTH - LEFT - 60) / max(1.0, *gains.values())
    bottom = TOP + ROW * len(gains)
    parts = [f'<rect width="{WIDTH}" height="{bottom + 28}" fill="white"/>',
             f'<text x="12" y="24" font-weight="bold">{escape(title)}</text>']
    for row, (name, gain) in enumerate(sorted(gains.items(), key=lambda pair: -pair[1])):
        y = TOP + ROW * row
        parts += [f'<text x="{LEFT - 8}" y="{y + 15}" text-anchor="end">{escape(name)}</text>',
                  f'<rect x="{LEFT}" y="{y}" width="{gain * unit:.1f}" height="20" fill="#2b6cb0"/>',
                  f'<text x="{LEFT + max(gain, 1) * unit + 6:.1f}" y="{y + 15}">{gain:.1f}x</text>']
    parts += [f'<path d="M{LEFT + unit:.1f} {TOP - 4}V{bottom + 2}" stroke="#dd6b20" stroke-width="2"/>',
              f'<text x="{LEFT + unit - 8:.1f}" y="{bottom + 18}" fill="#9c4221">1x is the same speed</text>']
    start = (f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 28}" '
             'font-family="sans-serif" font-size="14">')
    return "\n".join([start, *parts, "</svg>", ""])
