"""Seeded fuzzing of the designation parser. Raise TEXTS for a longer hunt."""

import random

import polars as pl

from flows.catalog.designations import resolve
from flows.catalog.load import load_catalog

TEXTS = 1500
PARTS = load_catalog().parts
ROWS = PARTS.rows(named=True)
SEPARATORS = (" ", "  ", "-", " - ", "_", ", ", "\u00a0", " / ", "; ")
SHORES = ("{}Sh{}", "{} Sh-{}", "{}° Shore {}", "{} SH {}", "Shore {}{}", "({} Shore-{})")
BORES = ("Ø{} Ø{}", "ø{}/{}", "⌀ {} H7 / ⌀ {} H7", "d1={} d2={}", "Bohrung {}x{} mm", "bore {}-{}")
LEADS = ("", "", "Kupplung", "Coupling", "Sprzęgło", "CPL", "Servokupplung Typ")
STRANGERS = ("DKM", "ZR3", "P", "Hytrel", "compact", "Examplix", "like", "oder", "?", "Ж")
SCRAPS = (
    *"Ø?\"'./,-+x0019²½٣３İßǅ\x00\n\u200b\u202e\U0001f527¦",
    *("d1=", "d2 ", "2x", "Sh", "ShA", "GS", "ROTEX", "AKD", "9" * 320, "1e9", "nan", "0.0", "H7"),
)


def spelled(part, rng):
    """The pieces of one way to write the part, and the bores in it."""
    variant = part["variant"] or ""
    if "Sh" in variant:
        variant = rng.choice(SHORES).format(*variant.split("Sh"))
    hub = (part["hub"] or "").replace(".", rng.choice(".,"))
    least_mm = max(3, int(part["bore_min_mm"] or 0))
    bores = rng.choice([(None, None), (rng.randint(3, 99), rng.randint(least_mm, 99))])
    name = part["series"] + rng.choice(("", " ", "-", "® ", " Gr. ")) + part["size"]
    pieces = [rng.choice(LEADS), rng.choice(("", part["maker"])), name, variant, hub]
    pieces.append(rng.choice(BORES).format(*bores) if bores[0] else "")
    return [piece for piece in pieces if piece], bores


def joined(pieces, rng):
    text = "".join(piece + rng.choice(SEPARATORS) for piece in pieces[:-1]) + pieces[-1]
    return rng.choice((str, str.upper, str.lower))(text)


def test_any_spelling_of_a_part_gives_that_part_and_its_bores(seed=1):
    rng, meant = random.Random(seed), {}
    for part in rng.choices(ROWS, k=TEXTS):
        pieces, bores = spelled(part, rng)
        meant[joined(pieces, rng)] = (part["part_id"], part["part_id"], *bores, None)
    rows = resolve(pl.Series(list(meant)), PARTS, {}).rows()
    assert [row for row in rows if row[1:] != meant[row[0]]] == []
    assert len(rows) == len(meant)


def test_one_strange_word_anywhere_prevents_the_match(seed=2):
    rng, texts = random.Random(seed), set()
    for part in rng.choices(ROWS, k=TEXTS):
        pieces, _ = spelled(part, rng)
        pieces.insert(rng.randint(0, len(pieces)), rng.choice(STRANGERS))
        texts.add(joined(pieces, rng))
    rows = resolve(pl.Series(sorted(texts)), PARTS, {})
    assert rows.drop_nulls("drive_part_id").rows() == []
    assert rows["suggestion"].null_count() == 0


def test_damaged_texts_lose_no_row_and_give_sound_answers(seed=3):
    rng, texts = random.Random(seed), set()
    for part in rng.choices(ROWS, k=TEXTS):
        text = joined(spelled(part, rng)[0], rng)
        for _ in range(rng.randint(1, 4)):
            at = rng.randint(0, len(text))
            text = text[:at] + rng.choice(("", *SCRAPS)) + text[at + rng.choice((0, 0, 1, 4)) :]
        texts.add(text)
    rows = resolve(pl.Series(sorted(texts)), PARTS, {})
    assert set(rows["coupling"]) == texts
    assert not rows.is_duplicated().any()

    missed = rows.filter(pl.col("drive_part_id").is_null())
    matched = rows.drop_nulls("drive_part_id")
    assert missed["coupling"].is_unique().all()
    assert set(missed["coupling"]).isdisjoint(matched["coupling"])
    assert 0 < matched["coupling"].n_unique() < missed.height
    build = {part["part_id"]: (part["series"], part["size"], part["variant"]) for part in ROWS}
    for _, drive_id, load_id, *bores_mm, suggestion in matched.rows():
        assert build[drive_id] == build[load_id]
        assert all(bore_mm is None or 0 < bore_mm <= 10_000 for bore_mm in bores_mm)
        assert suggestion is None

    # Whoever takes a suggestion gets a match, unless it names only a series.
    suggested = missed["suggestion"].drop_nulls().unique()
    taken = resolve(suggested, PARTS, {}).filter(pl.col("drive_part_id").is_null())
    assert set(taken["coupling"]) <= set(PARTS["series"])
