"""Seeded fuzzing of the designation parser. Raise TEXTS for a longer hunt."""

import random

import polars as pl

from flows.catalog.designations import resolve
from flows.catalog.load import load_catalog

TEXTS = 800
PARTS = load_catalog().parts
ROWS = PARTS.rows(named=True)
SEPARATORS = (" ", "  ", "-", " - ", "_", ", ", "\u00a0", " / ", "; ")
SHORES = ("{}Sh{}", "{} Sh-{}", "{}° Shore {}", "{} SH {}", "Shore {}{}", "({} Shore-{})")
BORES = ("Ø{} Ø{}", "ø{}/{}", "⌀ {} H7 / ⌀ {} H7", "d1={} d2={}", "Bohrung {}x{} mm", "bore {}-{}")
LEADS = ("", "", "Kupplung", "Coupling", "Sprzęgło", "CPL", "Servokupplung Typ", "联轴器")
REMARKS = ("", "", "", "für Pumpe 1", "(line 98)", "5,5 kW", "for fan B", "Mat.-Nr. 10004711")
STRANGERS = (
    *("DKM", "ZR3", "Q", "Viton", "spacer", "Edelstahl", "Examplix", "Lovejoy", "Fenner", "like"),
    *("remplace", "аналог", "替代", "oder", "?", "Ж"),
)
UNKNOWN_WORDS = ("Vorschub", "hammastettu", "Qwerty", "πράσινο", "备件", "Granulator 1", "kesto 2")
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
    least_mm = min(99, max(3, int(part["bore_min_mm"] or 0)))
    bores = rng.choice([(None, None), (rng.randint(3, 99), rng.randint(least_mm, 99))])
    gaps = ("/", " ", "-") if part["series"][-1].isdigit() else ("", " ", "-", "® ", " Gr. ")
    name = part["series"] + rng.choice(gaps) + part["size"]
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
        pieces += filter(None, [rng.choice(REMARKS)])
        meant[joined(pieces, rng)] = (part["part_id"], part["part_id"], *bores)
    rows = resolve(pl.Series(list(meant)), PARTS, {}).rows()
    assert [row for row in rows if row[1:5] != meant[row[0]]] == []
    assert len(rows) == len(meant)


def test_an_unknown_word_anywhere_never_leads_away_from_the_part_and_is_reported(seed=4):
    rng, meant = random.Random(seed), {}
    for part in rng.choices(ROWS, k=TEXTS):
        (pieces, bores), word = spelled(part, rng), rng.choice(UNKNOWN_WORDS)
        pieces.insert(rng.randint(0, len(pieces)), word)
        meant[joined(pieces, rng)] = (part["part_id"], bores, word.split()[0])
    matched = resolve(pl.Series(list(meant)), PARTS, {}).drop_nulls("drive_part_id")
    assert matched["coupling"].n_unique() > len(meant) / 2
    for text, rows in matched.rows_by_key("coupling", named=True).items():
        part_id, bores, word = meant[text]
        assert part_id in {row["drive_part_id"] for row in rows}, text
        assert (rows[0]["drive_bore_mm"], rows[0]["load_bore_mm"]) == bores, text
        assert word.casefold() in rows[0]["passed_over"].casefold(), text


def test_rathis_series_answer_to_no_other_maker():
    texts = {
        form.format(maker=maker, name=name)
        for part in PARTS.filter(maker="Rathi")
        .unique(["series", "size"], maintain_order=True)[::3]
        .rows(named=True)
        for name in (part["size"], part["part_id"].removeprefix("Rathi "))
        for maker in ("Lovejoy", "Flender", "Fenner", "Falk", "Renold", "Acme")
        for form in ("{maker} {name}", "{name} ({maker})", "{maker}-{name}", "{name} for {maker}")
    }
    rows = resolve(pl.Series(sorted(texts)), PARTS, {})
    assert rows.drop_nulls("drive_part_id").rows() == []
    assert rows.drop_nulls("suggestion").rows() == []


def test_one_strange_word_anywhere_prevents_the_match(seed=2):
    rng, texts = random.Random(seed), set()
    for part in rng.choices(ROWS, k=TEXTS):
        pieces, _ = spelled(part, rng)
        strangers = [word for word in STRANGERS if not (part["spacer_mm"] and word == "spacer")]
        pieces.insert(rng.randint(0, len(pieces)), rng.choice(strangers))
        texts.add(joined(pieces, rng))
    rows = resolve(pl.Series(sorted(texts)), PARTS, {})
    assert rows.drop_nulls("drive_part_id").rows() == []
    assert rows.drop_nulls("suggestion").rows() == []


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
    assert missed["miss"].null_count() == 0
    assert matched["miss"].null_count() == matched.height
    assert set(missed["coupling"]).isdisjoint(matched["coupling"])
    assert 0 < matched["coupling"].n_unique() < missed.height
    build = {part["part_id"]: (part["series"], part["size"], part["variant"]) for part in ROWS}
    for _, drive_id, load_id, *bores_mm, suggestion in matched[:, :6].rows():
        assert build[drive_id] == build[load_id]
        assert all(bore_mm is None or 0 < bore_mm <= 10_000 for bore_mm in bores_mm)
        assert suggestion is None

    # Whoever takes a suggestion gets a match.
    suggested = missed["suggestion"].drop_nulls().unique()
    taken = resolve(suggested, PARTS, {}).filter(pl.col("drive_part_id").is_null())
    assert taken.rows() == []
