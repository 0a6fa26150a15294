"""A result as HTML, for notebooks."""

from collections.abc import Iterable, Sequence
from html import escape

from gcbp._patterns import KindUse, Pattern

ROWS_SHOWN = 30  # of each table
PIECES_SHOWN = 40  # in one bin; past that, equal items share a block, and the smallest share the last one
COLOURS = ("#9ecae1", "#fdd0a2", "#a1d99b", "#dadaeb", "#fcbba1", "#f5e79e", "#b5e2dc", "#f4c2dd")
PIECE_STYLE = "flex:none;box-sizing:border-box;border-right:1px solid #fff;overflow:hidden;white-space:nowrap"


def draw(
    status: str,
    summary: str,
    patterns: Sequence[Pattern],
    kinds: Sequence[KindUse],
    spacing: float,
    trims: Sequence[float] | None,
) -> str:
    """`trims` are by kind, and None for a problem with just a capacity. All bins are drawn to one scale."""
    shown, used = patterns[:ROWS_SHOWN], [kind for kind in kinds if kind.used]
    longest = max((float(kinds[pattern.kind].capacity) for pattern in shown), default=0) or 1
    has_groups = any(pattern.group is not None for pattern in shown)
    colours: dict[object, str] = {}
    rows = []
    for pattern in shown:
        kind = kinds[pattern.kind]
        names = ([kind.id] if trims else []) + ([pattern.group] if has_groups else [])
        bar = draw_bin(pattern, float(kind.capacity), trims[pattern.kind] if trims else 0, spacing, colours)
        bar = f"<div style='width:{100 * float(kind.capacity) / longest:.3f}%'>{bar}</div>"
        uses = [f"{use} / {kind.limits[name]}" for name, use in (pattern.uses or {}).items()]
        rows.append(
            cells("td", [f"{pattern.copies:,} ×", *names])
            + f"<td style='width:100%'>{bar}</td>"
            + cells("td", [pattern.load, *uses, pattern.cost])
        )
    heads = cells("th", ["Bins", *(["Kind"] if trims else []), *(["Group"] if has_groups else [])])
    heads += "<th style='text-align:left'>Contents</th>" + cells("th", ["Load", *kinds[0].limits, "Cost"])
    return (
        f"<div style='max-width:60em'><p><b>{status.capitalize()}</b>: {summary}</p>"
        + (draw_purchases(used) if trims and used else "")
        + table([heads, *rows], "width:100%;")
        + note("Patterns not drawn", len(patterns) - ROWS_SHOWN)
        + "</div>"
    )


def draw_purchases(used: Sequence[KindUse]) -> str:
    has_groups = any(kind.group is not None for kind in used)
    rows = [cells("th", ["Kind", *(["Group"] if has_groups else []), "Capacity", "Used", "Cost"])]
    for kind in used[:ROWS_SHOWN]:
        taken = f"{kind.used:,}" + ("" if kind.stock is None else f" of {kind.stock:,}")
        rows.append(
            cells("td", [kind.id, *([kind.group or ""] if has_groups else []), kind.capacity, taken, kind.cost])
        )
    return table(rows, "margin-bottom:1em;") + note("Kinds not listed", len(used) - ROWS_SHOWN)


def cells(tag: str, values: Iterable[object]) -> str:
    return "".join(
        f"<{tag} style='white-space:nowrap;padding:.1em .5em'>{escape(str(value))}</{tag}>" for value in values
    )


def table(rows: Iterable[str], style: str) -> str:
    return f"<table style='{style}table-layout:auto;text-align:right'><tr>{'</tr><tr>'.join(rows)}</tr></table>"


def note(words: str, count: int) -> str:
    return f"<p>{words}: {count:,}.</p>" if count > 0 else ""


def draw_bin(pattern: Pattern, capacity: float, trim: float, spacing: float, colours: dict[object, str]) -> str:
    pieces: list[tuple[float, str, str]] = []
    is_crowded = sum(pattern.counts) > PIECES_SHOWN
    for place, (size, count) in enumerate(zip(pattern.sizes, pattern.counts, strict=True)):
        colour = colours.setdefault(size, COLOURS[len(colours) % len(COLOURS)])
        label = f"{pattern.keys[place]}: {size}" if pattern.keys and isinstance(pattern.keys[place], str) else size
        if is_crowded:
            pieces.append((count * (float(size) + spacing), f"{count:,} × {label}", colour))
        else:
            pieces += [(float(size) + spacing, str(label), colour)] * count
    if len(pieces) > PIECES_SHOWN:
        pieces[PIECES_SHOWN:] = [(sum(width for width, _, _ in pieces[PIECES_SHOWN:]), "smaller items", "#ccc")]
    if trim:
        pieces.insert(0, (trim, "trim", "#ccc"))
    blocks = "".join(
        f'<div title="{escape(label)}" style="{PIECE_STYLE};background:{colour};'
        f'width:{100 * width / (capacity + spacing or 1):.3f}%">{escape(label)}</div>'
        for width, label, colour in pieces
    )
    return (
        "<div style='display:flex;contain:inline-size;border:1px solid #888;color:#000;text-align:center;"
        f"font-size:85%;line-height:1.8'>{blocks}</div>"
    )
