from pathlib import Path

import polars as pl
import pytest

from flows.catalog.designations import names, resolve, resolver
from flows.catalog.load import load_catalog

PARTS = load_catalog().parts
FOLDER = Path(__file__).parents[2] / "cases"
CASES = pl.read_csv(FOLDER / "designations.csv", infer_schema=False).rows(named=True)
AS_WRITTEN = pl.read_csv(FOLDER / "designations-as-written.csv", infer_schema=False).rows(
    named=True
)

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
    "ROTEX GS 19, Shorehärte 98 ShA": (GS19, None, None),
    "Kupplung f. Pumpe, ROTEX GS 19 c/w spider 98ShA; P/N:10004711": (GS19, None, None),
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
    "SFC-050DA2-14B-19B": ("SFC-050DA2", 14, 19),
    "Sicherheitskupplung EAS-compact 01": ("EAS-compact 01 ", None, None),
    "SFC-50DA2": ("SFC-050DA2", None, None),
    "ALS-055-R-19B-20B": ("ALS-055-R", 19, 20),
    "ALS-055-19B-20B": ("ALS-055-", 19, 20),
    "KB4/60-79-20-24": ("KB4/60-79", 20, 24),
    "EAS-compact 1/494.614.4": ("EAS-compact 1 494.614.4", None, None),
    "ROTEX 100 GGG 92ShA": ("ROTEX 100 92ShA 1 GJS", None, None),
    "REVOLEX KX-D 105 Stahl": ("REVOLEX KX-D 105 steel", None, None),
    "Renold RSC110 F taper bush": ("Spiderflex RSC110 F", None, None),
    "Spiderflex 110": ("Spiderflex RSC110", None, None),
    "Rathi L-110 polyurethane": ("Rathi L110 PU", None, None),
    "L095 Hytrel, Rathi": ("Rathi L095 Hytrel", None, None),
    "Tyre-Flex T-4 for the cooling pump": ("Tyre-Flex T-4", None, None),
    "KPL-ROTEX-38 Elastisk koppling Rotex 38": ("ROTEX 38 ", None, None),
    # What belongs to a machine's name is no hub, hardness or build.
    "ROTEX 38 Linie 1": ("ROTEX 38 ", None, None),
    "ROTEX 24 Pumpe 98": ("ROTEX 24 ", None, None),
    "RSC110 B-Achse": ("Spiderflex RSC110", None, None),
    "N-Flex RN 110 à griffes": ("N-Flex RN 110", None, None),
    "ROTEX 38 95/98 Sh A": ("ROTEX 38 98ShA", None, None),
    "ROTEX 75 92/98 ShA": ("ROTEX 75 9", None, None),
    "ROTEX 90 92 oder 98 ShA": ("ROTEX 90 9", None, None),
    "ROTEX 38 92ShA 1b EN-GJL-250": ("ROTEX 38 92ShA 1b", None, None),
    "ROTEX GS 19 Granulator 1, Shore 98A": (GS19, None, None),
    "TOOLFLEX 30 M 35 Nm": ("TOOLFLEX 30 M 2", None, None),
    "Falk 1070 T10 30/35": ("Steelflex 1070T10", 30, 35),
    "Rexnord Falk Steelflex Type T10 size 1070T": ("Steelflex 1070T10", None, None),
    "Steelflex 1070T type T20": ("Steelflex 1070T20", None, None),
    "Steelflex 1070": (("Steelflex 1070T10", "Steelflex 1070T20"), None, None),
    "Rexnord 1020G20": ("Lifelign 1020G20", None, None),
    "Falk Wrapflex 20R": ("Wrapflex 20R10", None, None),
    "Rexnord Omega coupling E50, 2 nos": ("Omega E50", None, None),
    "Omega 40": ("Omega E40", None, None),
    "Rexnord Viva 150": ("Viva V150", None, None),
    "Rexnord Thomas Series 71 size 225-8": ("Thomas Series 71 225-8", None, None),
    "Thomas 300 Series 71": ("Thomas Series 71 300", None, None),
    "Rathi RB-144": ("B-Flex RB 144-6", None, None),
    "Rathi Gear-Flex RGD 20": ("RGD 20", None, None),
    "SATI HRC 150": ("SG-HRC 150", None, None),
    "Özgün Da 5": ("Ozgun Da5", None, None),
    "R+W MK2/100/50/12/14": ("MK2 100 50", 12, 14),
    # A spacer type counts only where it is named, and then with all lengths or the one given.
    "POLY-NORM 48": (("POLY-NORM 48 AR", "POLY-NORM 48 ADR"), None, None),
    "POLY-NORM 48 AZR 42/38": ("POLY-NORM 48 AZR", 42, 38),
    "POLY-NORM AZR 48x140": ("POLY-NORM 48 AZR 140", None, None),
    "POLY-NORM 48 AZR L=140 Ø42 Ø38": ("POLY-NORM 48 AZR 140", 42, 38),
    "KTR POLY 10 PKA 140": ("POLY PKA 10 140", None, None),
    "Falk 1070T31": ("Steelflex 1070T31", None, None),
    'Falk 1070T31 7" BSE': ("Steelflex 1070T31 178", None, None),
    "Rexnord SR71 300 DBSE 5 in": ("Thomas Series 71 300", None, None),
    "Rex Omega ES 10 spacer 140 mm": ("Omega ES10 140", None, None),
    "Rathi SWQ 110 140mm spacer": ("SWQ 110 NBR 140", None, None),
    "RRL 95 x 100": ("RRL 095 NBR 100", None, None),
    "Rathi Disc-O-Flex LM 35, hub II, DBSE 140": ("Rathi LM 35 140 II", None, None),
}
# Each of these fits just what "ROTEX 38" fits, and is reported as passed over.
REMARKS = (
    *("(Lager B-12)", "(SP-1007)", "[4711-0815]", "(A-03-2)", "(B12)", "(Halle 3, Regal 28)"),
    *("(Kệ C1-03)", "(No. 123)", "getauscht 2019-11-20", "für Pumpe 65-40-20", "GGG"),
    *("cho bơm nước", "ist am Rührwerk verbaut", "GEMONTEERD OP DE POMP"),
    *("M_KN ≥ 90 Nm", "TKN=190Nm n=1450 1/min"),
)
# Text -> the words passed over, and whether it is of a spare spider.
PASSED_OVER = {
    "KTR ROTEX 24 92ShA": (None, False),
    "Acoplamiento elástico ROTEX 55": ("Acoplamiento elástico", False),
    "Муфта упругая ROTEX 38 для насоса 3": ("Муфта упругая, для насоса 3", False),
    "联轴器ROTEX GS38": ("联轴器", False),
    "Sakarakytkin ROTEX Größe 24, Granulator 3": ("Sakarakytkin, Größe, Granulator 3", False),
    "TRA-ROTEX-38": ("TRA", False),
    "P-101 ROTEX 24, 5,5 kW": ("P-101, 5,5 kW", False),
    "GS-19 KTR ROTEX (line 2)": ("line 2", False),
    "Rotex 38, 30 mm bore": ("Ø30", False),
    "AKD 60 Vorschub": ("Vorschub", False),
    "ROTEX 24 mit Zahnkranz 98 ShA": ("mit Zahnkranz", False),
    "Kupplung ROTEX 24, Zahnkranz 98 ShA": ("Kupplung, Zahnkranz", False),
    "Spider coupling ROTEX 24": ("Spider coupling", False),
    "Coupling spider ROTEX 24": ("Coupling spider", True),
    "Spider for ROTEX 24, 92 Shore A": ("Spider for", True),
    "Estrella ROTEX 42 92SH": ("Estrella", True),
    "Élastomère d'accouplement ROTEX 38": ("Élastomère d'accouplement", True),
    "ROTEX 55 spider element, polyurethane, 92 Sh A": ("spider element, polyurethane", True),
}
# Text -> why it has no match, the series or word at fault, and the suggestion if there is one.
MISSES = {
    "ROTEKS GS 38 98ShA 2.5": ("misspelt", "ROTEKS", f"{GS38} 2.5"),
    "Kupplung Tolflex 30": ("misspelt", "Tolflex", "TOOLFLEX 30"),
    "GS 19 98ShA": ("misspelt", "GS 19", GS19),
    "ROTEX GS 37 98ShA": ("size_unknown", "ROTEX GS", GS38),
    "GCPW38-14-15": ("size_unknown", "GCPW", "GCPW39"),
    "ROTEX GS 37 Hytrel": ("size_unknown", "ROTEX GS"),
    "ROTEX 33": ("size_unknown", "ROTEX"),
    "KB1/2": ("size_unknown", "KB1"),
    "Rotex GS": ("size_missing", "Rotex GS"),
    "ROTEX 92 ShA": ("size_missing", "ROTEX"),
    "ROTEKS 38 DKM": ("series_missing", "ROTEKS"),
    "RADEX-N 42": ("series_missing", "RADEX-N"),
    "REVOLEX KX 105": ("series_missing", "REVOLEX KX"),
    "ROTEX GSU 320": ("series_missing", "ROTEX GSU"),
    "Kupplung Powerflex 1050": ("series_missing", "Powerflex"),
    "CPDW50-14-15": ("series_missing", "CPDW"),
    "MOC-28": ("series_missing", "MOC"),
    "Kupplung": ("series_missing", None),
    "": ("series_missing", None),
    "-": ("series_missing", None),
    "ROTEX 38 DKM": ("build_missing", "DKM"),
    "DKM-ROTEX-38": ("build_missing", "DKM"),
    "ROTEX 28 hub 1b": ("build_missing", "1b"),
    "ROTEX 65 Alu": ("build_missing", "Alu"),
    "ROTEX GS 24 2.5 steel": ("build_missing", "steel"),
    "BoWex 28 GG25": ("build_missing", "GG25"),
    "ROTEX 38 92/95 ShA": ("build_missing", "95 ShA"),
    "ROTEX 38 (ZR-1200)": ("build_missing", "ZR"),
    "ROTEX 38 Bauart ax mit Nabe": ("build_missing", "ax"),
    "Bowex 42 Hew Pumpe Nord": ("build_missing", "Hew"),
    "BoWex 48 (HE3)": ("build_missing", "HE3"),
    "Omega E10 (ES10)": ("build_missing", "ES10"),
    "Falk 1070T10 (1080T10)": ("ambiguous", "1080T10"),
    "R+W EKH 60": ("series_missing", "R+W EKH"),
    "ROTEX 38 (QX)": ("build_missing", "QX"),
    "BoWex 42 HEW Pumpe Nord": ("build_missing", "HEW"),
    "ROTEX GS 24 P 60 Nm": ("build_missing", "P"),
    "Steelflex 1070 (T35)": ("build_missing", "T35"),
    "Falk 1070T35-40": ("build_missing", "1070T35"),
    "Falk 1020G10": ("build_missing", "1020G10"),
    "Falk 1070T31 DBSE 200": ("build_missing", "200"),
    "Thomas Series 71 225 DBSE 180": ("build_missing", "180"),
    "Omega E10 spacer": ("build_missing", "spacer"),
    "Thomas Series 52 225": ("series_missing", "Thomas"),
    "Dodge 1070T10": ("other_maker", "Dodge"),
    "Fenner HRC 150": ("other_maker", "Fenner"),
    "Rathi Gear-Flex 20": ("other_maker", "Rathi"),
    "HRC 150": ("ambiguous", "HRC 150"),
    "1070T10": ("ambiguous", "1070T10"),
    "Falk 1050": ("ambiguous", "Falk 1050"),
    "Steelflex 1070 / 1080": ("ambiguous", "1080"),
    "POLY-NORM 48 mit Zwischenstück": ("ambiguous", "Zwischenstück"),
    "POLY-NORM 48 AZR 120": ("ambiguous", "120"),
    "ROTEX 28 con espaciador": ("build_missing", "espaciador"),
    "ROTEX 28 mit Lüfter": ("build_missing", "Lüfter"),
    "ROTEX 28 avec machin": ("build_missing", "machin"),
    "不锈钢 ROTEX 28": ("build_missing", "不锈钢"),
    "ROTEX GS 24 64ShDH": ("build_missing", "64ShDH"),
    "ROTEX GS 19 95 ShA": ("build_missing", "95 ShA"),
    "ROTEX GS 19 98ShD": ("build_missing", "98ShD"),
    "ROTEX GS 19 64 Sh-D-H-GS": ("build_missing", "H"),
    "ROTEX GS 19 Hytrel": ("build_missing", "Hytrel"),
    "ROTEX GS Compact 19": ("build_missing", "Compact"),
    f"{GS19} 6.0 P": ("build_missing", "P"),
    f"{GS19} 7.5/7.5": ("build_missing", "7.5/7.5"),
    f"{GS19} 2.5 Ø14 2,8 Ø16": ("build_missing", "2,8"),
    f"{GS19} 2.5 with keyway": ("build_missing", "keyway"),
    f"{GS19} 2.6 no keyway": ("build_missing", "no keyway"),
    f"{GS19} Z": ("build_missing", "Z"),
    "ROTEX 19 98 ShA-GS": ("build_missing", "GS"),
    "GS ROTEX 19": ("build_missing", "GS"),
    "backlash-free ROTEX 19": ("build_missing", "backlash-free"),
    "AKD 60-H": ("build_missing", "H"),
    "BoWex-ELASTIC 42": ("build_missing", "ELASTIC"),
    "POLY-NORM 48 AR polyurethane": ("build_missing", "polyurethane"),
    "GEARex DA 20": ("build_missing", "DA"),
    "GEARex 20 DA gear coupling": ("build_missing", "DA"),
    "ROTEX 38 with torque limiter": ("build_missing", "torque limiter"),
    "SDS-16": ("build_missing", "SDS-16"),
    "ALS-055-R-24N-28H": ("build_missing", "24N"),
    "EAS-compact 1/490.614.0": ("build_missing", "490.614"),
    "Rathi L095 aluminium": ("build_missing", "aluminium"),
    "Jaw coupling like ROTEX 28": ("other_maker", "like"),
    f"Ersatz für {GS19}": ("other_maker", "Ersatz"),
    "Муфта аналог ROTEX 38": ("other_maker", "аналог"),
    "Acoplamiento tipo ROTEX 28": ("other_maker", "tipo"),
    "ROTEX 28, Fabrikat Acme": ("other_maker", "Acme"),
    "Acme Ltd ROTEX 28": ("other_maker", "Acme"),
    "Examplix GS 19": ("other_maker", "Examplix"),
    "KTR AKD 60": ("other_maker", "KTR"),
    "Lovejoy L110": ("other_maker", "Lovejoy"),
    "Tyreflex T-4": ("other_maker", "Tyreflex"),
    "L095 Hytrel": ("ambiguous", "L095"),
    "Acme AKD 60": ("ambiguous", "Acme"),
    "RGTH 1020 Acme": ("ambiguous", "Acme"),
    "RADEX-NC 21 DK EK": ("ambiguous", "EK"),
    "ROTEX 24 arba 28": ("ambiguous", "28"),
    "ROTEX GS 19 kovuus 95": ("ambiguous", "95"),
    "ROTEX 65 95 Ø50": ("ambiguous", "95 Ø50"),
    "ROTEX 38 Motor 1a Pumpe 1b": ("ambiguous", "1b"),
    "ROTEX Welle 24": ("ambiguous", "Welle"),
    "SDS-39C(3)-8": ("ambiguous", "8"),
    f"{GS19} 2.5 2.6 1.0": ("ambiguous", "1.0"),
    f'{GS19} Ø1/2"': ("ambiguous", '2"'),
    f"{GS19} Ø0 Ø14": ("ambiguous", None),
    f"{GS19} Ø14 Ø16 Ø19": ("ambiguous", "Ø14 Ø16 Ø19"),
    f"{GS19}?": ("ambiguous", "98ShA?"),
    f"{GS19} Welle Ø14 Motor Ø16": ("ambiguous", None),
    "ROTEX GS 19/24 14": ("ambiguous", "14"),
    "AKD 60 03/21": ("ambiguous", "03"),
    "AKD 60+": ("ambiguous", "60+"),
    "AKD 30 0": ("ambiguous", "0"),
    "AKD 60 24": ("ambiguous", "24"),
    "AKD 60 3/4": ("ambiguous", "3/4"),
    'AKD 60 Ø1" Ø1"': ("ambiguous", None),
    "AKD 60 d1=1.25″": ("ambiguous", "25″"),
    "AKD 60-240-280": ("ambiguous", "240-280"),
    "AKD 60 / AKN 60": ("ambiguous", "AKN"),
    "AKD 60 " + "x " * 400: ("ambiguous", None),
}


def resolved(*texts, parts=PARTS, stock_codes=None):
    return resolve(pl.Series(texts, dtype=pl.String), parts, stock_codes or {})


@pytest.fixture(scope="module")
def results():
    texts = {*(case["text"] for case in CASES + AS_WRITTEN), *MATCHES, *MISSES, *PASSED_OVER}
    texts |= {f"ROTEX 38 {remark}" for remark in REMARKS}
    return {text: rows for (text,), rows in resolved(*texts).group_by("coupling")}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["text"])
def test_sample_designations(case, results):
    rows = results[case["text"]]
    if case["series"] is None:
        assert rows["drive_part_id"].to_list() == rows["load_part_id"].to_list() == [None]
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
    found = results[text].select("^.*_part_id$", "^.*_bore_mm$", "suggestion", "miss")
    assert found.rows() == [(part_id, part_id, *bores, None, None) for part_id in part_ids]


@pytest.mark.parametrize("case", AS_WRITTEN, ids=lambda case: case["text"])
def test_designations_as_people_write_them(case, results):
    rows = results[case["text"]].join(
        PARTS, left_on="drive_part_id", right_on="part_id", how="left"
    )
    assert rows.select("series", "size", "suggestion").unique().rows() == [
        (case["series"], case["size"], None)
    ]


@pytest.mark.parametrize("text", PASSED_OVER)
def test_a_match_says_what_was_passed_over_and_if_it_is_of_a_spare(text, results):
    rows = results[text].drop_nulls("drive_part_id")
    assert rows.select("passed_over", "is_spare_element").unique().rows() == [PASSED_OVER[text]]


def test_a_remark_that_cannot_change_the_part_is_passed_over(results):
    part_ids = PARTS.filter(series="ROTEX", size="38")["part_id"].to_list()
    for remark in REMARKS:
        rows = results[f"ROTEX 38 {remark}"].select("drive_part_id", "load_bore_mm", "passed_over")
        assert rows.rows() == [(part_id, None, remark.strip("()[]")) for part_id in part_ids]


@pytest.mark.parametrize("text", MISSES, ids=lambda text: text[:50])
def test_a_miss_says_why(text, results):
    reason, detail, *suggestion = MISSES[text]
    assert results[text].rows() == [
        (text, None, None, None, None, *(suggestion or [None]), None, False, reason, detail)
    ]


def test_every_coupling_of_the_case_lists_is_known():
    files = ("verdicts", "safety", "advice", "ktr-iec-table", "plant/spares", "plant/servo-list")
    lists = (pl.read_csv(FOLDER / f"{name}.csv", infer_schema=False) for name in files)
    texts = pl.concat(axes.rename(str.lower)["coupling"] for axes in lists).drop_nulls().unique()
    missed = resolved(*texts).drop_nulls("miss")
    assert missed.select("coupling", "miss").rows() == [("Examplix Flex 200", "series_missing")]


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
    assert rows.select("coupling", "drive_part_id", "drive_bore_mm", "suggestion").rows() == [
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


def test_a_part_from_a_survey_answers_to_its_name_and_to_no_look_alike():
    written = [
        "Kupplung",
        "Flex 200",
        "ROTEX 38 DKM",
        "like Lovejoy L110 (?)",
        "Größe 7",
        "Grosse 7",
    ]
    parts = own_parts(*((name, name, "1", None, None) for name in written))
    expected = {name: {name} for name in written} | {
        "KUPPLUNG": {"Kupplung"},
        "like Lovejoy L110 (?) - Ø24 - Ø?": {"like Lovejoy L110 (?)"},
        "Kupplung Flex-200": {"Flex 200"},
        "Kupplung ROTEX 38 DKM": {"ROTEX 38 DKM"},
        "Kupplung ROTEX 38 92ShA 1 GJL": {"ROTEX 38 92ShA 1 GJL"},
        "Kupplung Acme": {None},
        "Kupplung 1": {None},
        "Acme Flex 200": {None},
        "Flex 200 1": {None},
        "Flex 250": {None},
    }
    rows = resolved(*expected, parts=parts).group_by("coupling").agg("drive_part_id")
    assert {text: set(ids) for text, ids in rows.rows()} == expected


def test_the_index_is_built_once_for_each_catalog(monkeypatch):
    built = []
    monkeypatch.setattr(resolver, "Names", lambda parts: built.append(1) or names.Names(parts))
    for size in ("1", "1", "2"):
        parts = own_parts(("Once", "Once", size, None, None))
        assert resolved("Kupplung AKD 60", parts=parts)["drive_part_id"].item() == "AKD 60"
    assert len(built) == 2


def test_no_texts_give_an_empty_table():
    assert resolved().schema == resolver.RESOLVED
    assert resolved().is_empty()


def test_texts_that_differ_only_in_bores_are_parsed_once(monkeypatch):
    parsed = []
    resolver._parsed.cache_clear()
    resolver._names_and_answers.cache_clear()
    statements = resolver.statements
    monkeypatch.setattr(
        resolver, "statements", lambda text, names: parsed.append(text) or statements(text, names)
    )
    forms = ("Kupplung AKD 60 Ø{}/{}", "AKD 61 d1={} d2={}", "AKD 60 - Ø{} - Ø{}")
    texts = [form.format(a, b) for form in forms for a in range(10, 20) for b in range(10, 20)]
    rows = resolved(*texts)
    assert len(parsed) == 2
    assert rows["load_bore_mm"].sum() == 2 * 10 * sum(range(10, 20))
