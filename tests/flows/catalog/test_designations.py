from pathlib import Path

import polars as pl
import pytest

from flows.catalog.designations import resolve, resolver
from flows.catalog.load import load_catalog

PARTS = load_catalog().parts
CASES = pl.read_csv(
    Path(__file__).parents[2] / "cases" / "designations.csv", infer_schema=False
).rows(named=True)

GS19 = "ROTEX GS 19 98ShA"
GS38 = "ROTEX GS 38 98ShA"
# Text -> the beginning of the ids that it fits (all of them, and no other), and its bores.
MATCHES = {
    "rotexgs1998sha2.5": (f"{GS19} 2.5", None, None),
    " rotex\u00a0gs  19\t98SHA 2,5 ": (f"{GS19} 2.5", None, None),
    "ROTEX-GS-19-98ShA-2.5": (f"{GS19} 2.5", None, None),
    "ROTEX_GS_19_98ShA": (GS19, None, None),
    "ROTEX™ GS 19 – 98° Shore A": (GS19, None, None),
    "ROTEX(R) GS19,98ShA": (GS19, None, None),
    "ROTEX GS 19,98ShA,2.5": (f"{GS19} 2.5", None, None),
    "ROTEX 19 GS ShA 98": (GS19, None, None),
    "GS 19 ROTEX Shore A 98": (GS19, None, None),
    "ROTEX GS 19/24 98A": (GS19, None, None),
    "ROTEX GS 19-98": (GS19, None, None),
    "98 ShA ROTEX GS 19": (GS19, None, None),
    "1x ROTEX GS 19 98Sh, Mat.-Nr. 10004711": (GS19, None, None),
    "Spielfreie Klauenkupplung ROTEX GS Größe 19, Zahnkranz 98 Shore A rot": (GS19, None, None),
    "Sprzęgło kłowe bezluzowe ROTEX GS rozmiar 19 wkładka 98 Shore'a A": (GS19, None, None),
    "Backlash-free jaw coupling KTR ROTEX GS size 19 with spider 98 Sh-A": (GS19, None, None),
    f"{GS19} Ø14/16": (GS19, 14, 16),
    f"{GS19} ⌀14H7 x ⌀16H7": (GS19, 14, 16),
    f"{GS19} Bohrung 14 mm / 16 mm": (GS19, 14, 16),
    f"{GS19} fi14/fi16": (GS19, 14, 16),
    f"{GS19} d1=14 d2=9,525": (GS19, 14, 9.525),
    f"{GS19} d2: 14, d1: 16": (GS19, 16, 14),
    f"{GS19} d2=14": (GS19, None, 14),
    f"{GS19} D14/D16": (GS19, 14, 16),
    f"{GS19} 14x16": (GS19, 14, 16),
    f"{GS19} 14H7/16H7": (GS19, 14, 16),
    f"{GS19} 2xØ14": (GS19, 14, 14),
    f"{GS19} Ø14": (GS19, None, None),
    f"{GS19} Ø? Ø16": (GS19, None, 16),
    f"{GS19} 2.5/2.5 Ø14 Ø16": (f"{GS19} 2.5", 14, 16),
    f"{GS19} 2.5-14 2.5-16": (f"{GS19} 2.5", 14, 16),
    f"{GS19} 2.6 Ø14 Ø16 mit Nut DIN 6885/1": (f"{GS19} 2.6", 14, 16),
    f"{GS38} 6.0": (f"{GS38} 6.0", None, None),
    f"{GS38} Spannringnabe": (f"{GS38} 6.0", None, None),
    f"{GS38} 6.0 Stahl": (f"{GS38} 6.0 steel", None, None),
    f"{GS38}, Nabenausführung 6.0 light": (f"{GS38} 6.0 light", None, None),
    f"{GS38} 6,0light": (f"{GS38} 6.0 light", None, None),
    "ROTEX GS 38 64 Sh D 2.5": ("ROTEX GS 38 64ShD 2.5", None, None),
    "ROTEX GS 38 64 Sh D 30/32": ("ROTEX GS 38 64ShD", 30, 32),
    "ROTEX 28 30/32": ("ROTEX 28 ", 30, 32),
    "ROTEX 38 GJL 92 Sh-A T-PUR 1 - Ø38 1 - Ø25": ("ROTEX 38 92ShA 1 GJL", 38, 25),
    f"{GS19} Motor Ø14 Welle Ø16": (GS19, 14, 16),
    f"{GS19} d1/d2 = 14/16": (GS19, 14, 16),
    "Sprzęgło ROTEX GS 19 z wkładką 98ShA": (GS19, None, None),
    "Steel laminae coupling RADEX-NC 21": ("RADEX-NC 21", None, None),
    "RADEX NC DK 21": ("RADEX-NC 21 DK", None, None),
    "Toolflex 30S-H": ("TOOLFLEX 30 S-H", None, None),
    "Metallbalgkupplung GERWAH AKD-60 24/28": ("AKD 60", 24, 28),
    "NBK MOC-28C-8-10": ("MOC-28C", 8, 10),
    "MOC-28C-6.35-8": ("MOC-28C", 6.35, 8),
    "MISUMI GCPW 39-14-15": ("GCPW39", 14, 15),
}
# Text -> the suggestion.
NEAR_MISSES = {
    "ROTEX GS 37 98ShA": GS38,
    "ROTEKS GS 38 98ShA 2.5": f"{GS38} 2.5",
    "ROTEX GS 19 95ShA": "ROTEX GS 19",
    "ROTEX GS 19 98ShD": GS19,
    "ROTEX GS 19 64 Sh-D-H-GS": "ROTEX GS 19 64ShD",
    "ROTEX GS 19 92ShA 98ShA": "ROTEX GS 19",
    "ROTEX GS 19 Hytrel": "ROTEX GS 19",
    "ROTEX GS 19 Compact": "ROTEX GS 19",
    f"{GS19} DKM": GS19,
    f"{GS19} 6.0 P": GS19,
    f"{GS19} 2.8": GS19,
    f"{GS19} 7.5/7.5": GS19,
    f"{GS19} 2.5 Ø14 2.8 Ø16": f"{GS19} 2.5",
    f"{GS19} 2.5 with keyway": f"{GS19} 2.5",
    f"{GS19} 2.6 no keyway": f"{GS19} 2.6",
    f"{GS19} 2.5 2.6 1.0": f"{GS19} 2.5",
    f'{GS19} Ø1/2"': GS19,
    f"{GS19} Ø0 Ø14": GS19,
    f"{GS19} Ø14 Ø16 Ø19": GS19,
    f"{GS19}?": GS19,
    f"{GS19} Z": GS19,
    f"{GS19} Welle Ø14 Motor Ø16": GS19,
    "ROTEX GS 19/24 14": "ROTEX GS 19",
    "AKD 60 03/21": "AKD 60",
    f"Ersatz für {GS19}": GS19,
    "ROTEX 19 98 ShA-GS": GS19,
    "backlash-free ROTEX 19": "ROTEX 19",
    "GS 19 98ShA": GS19,
    "Examplix GS 19": "ROTEX GS 19",
    "KTR AKD 60": "AKD 60",
    "AKD 60-H": "AKD 60",
    "AKD 60+": "AKD 60",
    "AKD 30 0": "AKD 30",
    "AKD 60 24": "AKD 60",
    "AKD 60 3/4": "AKD 60",
    'AKD 60 Ø1" Ø1"': "AKD 60",
    "AKD 60 d1=1.25″": "AKD 60",
    "AKD 60-240-280": "AKD 60",
    "AKD 60 / AKN 60": "AKD 60",
    "RADEX-N 20": "RADEX-NC 21",
    "MOC-28": "MOC-28C",
    "GCPW38-14-15": "GCPW39",
    "ROTEX GS": "ROTEX GS",
    "ACME FlexiMax 9": None,
    "Kupplung": None,
    "": None,
    "-": None,
    "Ø": None,
    "AKD 60 " + "x " * 400: None,
}


def resolved(*texts, parts=PARTS, stock_codes=None):
    return resolve(pl.Series(texts, dtype=pl.String), parts, stock_codes or {})


@pytest.fixture(scope="module")
def results():
    texts = {*(case["text"] for case in CASES), *MATCHES, *NEAR_MISSES}
    return {text: rows for (text,), rows in resolved(*texts).group_by("coupling")}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["text"])
def test_sample_designations(case, results):
    rows = results[case["text"]]
    if case["series"] is None:
        assert rows["drive_part_id"].to_list() == rows["load_part_id"].to_list() == [None]
        assert rows["suggestion"].item().startswith("ROTEX")
        return
    for side in ("drive", "load"):
        named = {name: case[name] for name in ("series", "size", "variant")}
        named["hub"] = case[f"{side}_hub"]
        expected = PARTS.filter(**{name: value for name, value in named.items() if value})
        assert sorted(rows[f"{side}_part_id"]) == expected["part_id"].to_list()
        bore = case[f"{side}_bore_mm"]
        assert set(rows[f"{side}_bore_mm"]) == {bore and float(bore)}


@pytest.mark.parametrize("text", MATCHES)
def test_other_spellings(text, results):
    beginning, *bores = MATCHES[text]
    part_ids = [part_id for part_id in PARTS["part_id"] if part_id.startswith(beginning)]
    assert part_ids
    assert results[text].rows() == [(text, part_id, part_id, *bores, None) for part_id in part_ids]


@pytest.mark.parametrize("text", NEAR_MISSES, ids=lambda text: text[:50])
def test_a_near_miss_is_never_a_match(text, results):
    assert results[text].rows() == [(text, None, None, None, None, NEAR_MISSES[text])]


def test_an_id_means_that_part_alone_in_any_case_or_spacing():
    ids = PARTS["part_id"]
    for texts in (ids.str.to_lowercase(), ids.str.replace_all(" ", ""), "Kupplung " + ids):
        rows = pl.DataFrame({"coupling": texts, "meant": ids}).join(resolved(*texts), on="coupling")
        assert rows.height == PARTS.height
        assert rows["drive_part_id"].to_list() == rows["meant"].to_list()


def test_different_hubs_pair_up_within_each_variant():
    rows = resolved("ROTEX GS 24 2.5 Ø24 6.0 Ø20")
    pairs = rows.select("drive_part_id", "load_part_id").rows()
    variants = PARTS.filter(series="ROTEX GS", size="24", hub="2.5")["variant"]
    assert sorted(pairs) == sorted(
        (f"ROTEX GS 24 {variant} 2.5", f"ROTEX GS 24 {variant} 6.0 {build}")
        for variant in variants
        for build in ("light", "steel")
    )


def test_stock_codes_name_a_part_or_a_designation():
    codes = {"00471": "AKD 60", "K-9": "gcpw39-14-15", "AKN 60": "AKN 80", "OLD": "AKD 61"}
    rows = resolved("00471", "471", "k-9 ", "AKN 60", "OLD", stock_codes=codes)
    assert rows.drop("load_part_id", "load_bore_mm").rows() == [
        ("00471", "AKD 60", None, None),
        ("471", None, None, None),
        ("AKN 60", "AKN 80", None, None),
        ("OLD", None, None, "AKD 60"),
        ("k-9 ", "GCPW39", 14, None),
    ]


def own_parts(*rows):
    names = pl.DataFrame(rows, ["part_id", "series", "size", "variant", "hub"], orient="row")
    figures = PARTS.filter(part_id="AKD 60").drop(names.columns)
    own = names.join(figures, how="cross").with_columns(maker=pl.lit("Examplix"))
    return pl.concat([PARTS, own], how="diagonal_relaxed")


def test_a_users_series_is_read_like_a_built_in_one():
    parts = own_parts(
        ("E-4711", "Servo Star", "20", "64ShD-H", "K"),
        ("E-4712", "Servo Star", "20", "64ShD", "K"),
        ("E-4713", "Servo Star", "20", "64ShD", "N"),
        ("EX 1", "EX", "1", None, None),
        ("EX 120", "EX", "120", None, None),
    )
    expected = {
        "Examplix servo-star 20 64 Shore D-H": ["E-4711"],
        "Servo Star 20 64ShD": ["E-4712", "E-4713"],
        "Kupplung E4713 Ø10 Ø12": ["E-4713"],
        "KTR Servo Star 20": [None],
        "ex120": ["EX 120"],
        "EX 1 20": [None],
    }
    rows = resolved(*expected, parts=parts)
    assert dict(rows.group_by("coupling").agg("drive_part_id").rows()) == expected


def test_no_texts_give_an_empty_table():
    assert resolved().schema == resolver.RESOLVED
    assert resolved().is_empty()


def test_texts_that_differ_only_in_bores_are_parsed_once(monkeypatch):
    parsed = []
    statements = resolver.statements
    monkeypatch.setattr(
        resolver, "statements", lambda text, names: parsed.append(text) or statements(text, names)
    )
    forms = ("Kupplung AKD 60 Ø{}/{}", "AKD 61 d1={} d2={}", "AKD 60-{}-{}", "AKD 60 - Ø{} - Ø{}")
    texts = [form.format(a, b) for form in forms for a in range(10, 20) for b in range(10, 20)]
    rows = resolved(*texts)
    assert len(parsed) == 3
    assert rows["load_bore_mm"].sum() == 3 * 10 * sum(range(10, 20))
