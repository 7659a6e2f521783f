import polars as pl

from flows.catalog.definitions import SOURCES, TABLES
from flows.catalog.languages import in_german, in_language, second_hand_sources
from flows.catalog.load import load_catalog

BUILT_IN = load_catalog()


def note(catalog, part_id):
    return catalog.parts.filter(part_id=part_id)["note"].item()


def test_every_text_that_a_report_can_show_has_its_german():
    cited = pl.concat(BUILT_IN.rows(t)["source"] for t in TABLES if t is not SOURCES)
    keys = cited.str.split(";").explode().unique().implode()
    sources = BUILT_IN.sources.filter(pl.col("source").is_in(keys))
    remarks = [sources[name] for name in ("title", "pages", "edition")]
    texts = pl.concat([BUILT_IN.parts["note"], BUILT_IN.motors["note"], *remarks]).unique()
    with_words = texts.filter(texts.str.contains(r"\b[a-z]{2}"))
    assert with_words.len() > 300
    assert [text for text in with_words if not in_german(text)] == []


def test_figures_get_the_decimal_comma_and_second_hand_sources_stay_known():
    german = in_language(BUILT_IN, "de")
    assert "aus 0,22 kW bei 100 1/min" in note(german, "SWQ 095 NBR 100")
    assert "ks-siemens" in second_hand_sources(german)
    assert second_hand_sources(german).equals(second_hand_sources(BUILT_IN))


def test_an_overlays_note_stays_as_written_and_its_mark_is_translated(folder_with):
    own = folder_with(parts="part_id,length_mm,note\nAKD 60,80,Taper bush.")
    german = in_language(load_catalog([own]), "de")
    assert note(german, "AKD 60") == "Taper bush."
    mark = german.sources.filter(source="changed in own/parts.csv")
    assert mark["title"].item() == "geändert in own/parts.csv"
