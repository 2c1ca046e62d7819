"""Okabe and Ito's colours, which the colour-blind can tell apart, and the plan's palettes."""

BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY, GREY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
    "#8A8F98",
)
SERIES = ("#2B8CCB", ORANGE, GREEN, PURPLE, VERMILION, SKY, GREY)

ON_PAPER = {
    "paper": "#FFFFFF",
    "ink": "#1C2530",
    "faint": "#566270",
    "room": "#F1F5F9",
    "wall": "#9AA7B4",
    "pinned": "#D5DDE5",
    "moved": "#FCE9BD",
    "corridor": "#E4E9EE",
}


def themed(paper: str, ink: str) -> dict[str, str]:
    """The same palette mixed by the browser from two CSS colours, so that it follows dark mode."""
    shares = {"faint": 72, "room": 5, "wall": 42, "pinned": 17, "corridor": 11}
    mixed = {name: f"color-mix(in srgb, {ink} {share}%, {paper})" for name, share in shares.items()}
    return {"paper": paper, "ink": ink, "moved": f"color-mix(in srgb, {ORANGE} 25%, {paper})", **mixed}
