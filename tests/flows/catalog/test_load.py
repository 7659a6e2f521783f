from pathlib import Path

import polars as pl
import pytest

from flows.catalog import soundness
from flows.catalog.assemble import assemble, extend_catalog
from flows.catalog.built_in import NOTES
from flows.catalog.definitions import PARTS, TABLES
from flows.catalog.load import load_catalog
from flows.catalog.row_messages import in_words
from flows.errors import AuditError
from flows.tables.records import ReadOptions
from sizing.methods import METHODS

ROOT = Path(__file__).parents[3]
MANUAL = ROOT / "docs" / "catalog.md"
BUILT_IN = load_catalog()
NEW = "part_id,maker,series,size,kind,method,backlash_free,hub_connection,hub_style"
FACTS = "bellows,jakob,true,friction,clamp"
GRIP = "series,size,variant,hub,fit,bore_mm,friction_torque_nm"


def part(catalog, part_id):
    return catalog.parts.filter(part_id=part_id).row(0, named=True)


def test_the_built_in_catalog_passes_what_an_overlay_must():
    assert assemble([], ReadOptions()).digest == BUILT_IN.digest
    placed = {
        t.name: BUILT_IN.rows(t).with_columns(file=pl.lit("built-in"), line=1) for t in TABLES
    }
    for table in TABLES:
        rows = BUILT_IN.rows(table)
        assert rows.schema == table.schema
        assert soundness.table_faults(table, placed[table.name], "en") == []
        assert rows.select(table.key).is_unique().all()
    assert soundness.grip_faults(placed["parts"], placed["grip"], "en") == []
    assert soundness.motor_doubts(placed["motors"], "en") == []
    assert soundness.part_doubts(placed["parts"], placed["grip"], "en") == []
    assert set(BUILT_IN.parts["discontinued"]) == {False}
    assert set(BUILT_IN.parts["method"]) <= set(METHODS)


def test_each_built_in_row_cites_listed_documents():
    cited = ";".join(source for table in TABLES for source in BUILT_IN.rows(table)["source"]).split(
        ";"
    )
    assert set(cited) <= set(BUILT_IN.sources["source"])


def test_the_notes_count_the_parts_and_the_manual_names_each_column():
    notes = NOTES.read_text(encoding="utf-8")
    for series, maker, count in BUILT_IN.parts.group_by("series", "maker").len().rows():
        assert f"| {series} | {maker} | {count} |" in notes
    manual = MANUAL.read_text(encoding="utf-8")
    for table in TABLES:
        page = manual if table.name in ("parts", "grip") else notes
        for column in table.columns.values():
            assert all(f"`{word}`" in page for word in (column.name, *column.words))


def test_an_update_changes_its_cells_and_owns_up_to_them():
    catalog = load_catalog([ROOT / "input" / "catalog-gs19-2012"])
    before = part(BUILT_IN, "ROTEX GS 19 98ShA 2.5")
    assert part(catalog, "ROTEX GS 19 98ShA 2.5") == before | {
        "rated_torque_nm": 17,
        "max_torque_nm": 34,
        "source": before["source"] + ";changed in catalog-gs19-2012/parts.csv",
    }
    assert (
        catalog.parts.join(BUILT_IN.parts, list(PARTS.columns), "anti", nulls_equal=True).height
        == 20
    )
    assert catalog.grip.equals(BUILT_IN.grip)
    assert catalog.warnings == ()
    assert [reading.rows for reading in catalog.readings] == [20]


def test_the_manuals_own_catalog():
    catalog = load_catalog([ROOT / "input" / "own-catalog"])
    bellows = part(catalog, "XBEL 100")
    assert bellows["torsional_stiffness_nm_per_rad"] == pytest.approx(15 * 3437.75, rel=1e-4)
    assert (bellows["discontinued"], bellows["source"]) == (False, "examplix-sheet")
    assert part(catalog, "XSAFE 100")["trip_max_nm"] == 100
    assert catalog.grip.filter(series="XBEL").height == 3
    assert "examplix-sheet" in catalog.sources["source"]
    assert catalog.warnings == ()


def test_later_folders_win_and_each_change_is_credited(folder_with):
    cited = part(BUILT_IN, "AKD 60")["source"]
    unchanged_nm = part(BUILT_IN, "AKD 30")["rated_torque_nm"]
    first = folder_with(
        "first",
        parts="part_id,rated_torque_nm,discontinued,source\n"
        f"AKD 60,50,false,{cited}\nAKD 80,70,false,letter of May\nAKD 30,{unchanged_nm},true,",
    )
    second = folder_with("second", parts="part_id,rated_torque_nm\nakd80,65")
    catalog = load_catalog([first, first, second])
    assert part(catalog, "AKD 60")["source"] == f"{cited};changed in first/parts.csv"
    assert part(catalog, "AKD 80")["source"] == "letter of May;changed in second/parts.csv"
    assert part(catalog, "AKD 80")["rated_torque_nm"] == 65
    assert part(catalog, "AKD 30") == part(BUILT_IN, "AKD 30") | {"discontinued": True}


def test_what_is_doubtful_is_used_and_warned_of(folder_with):
    folder = folder_with(
        parts="part_id,maker,method,max_speed_rpm,rated_torqe_nm\n"
        "AKD 60,,jakob,,50\nAKD 80,,guesswork,9000,70",
        grips=GRIP,
    )
    catalog = load_catalog([folder])
    assert part(catalog, "AKD 60")["max_speed_rpm"] is None
    assert part(catalog, "AKD 60")["maker"] == "RINGFEDER"
    assert part(catalog, "AKD 80")["method"] == "guesswork"
    for words in (
        ("parts.csv, line 2", "max_speed_rpm is empty", "not published"),
        ("parts.csv, line 3", '"guesswork"', "jakob"),
        ("parts.csv", "rated_torqe_nm", "rated_torque_nm"),
        ("grips.csv is not read",),
    ):
        assert any(all(word in warning for word in words) for warning in catalog.warnings), words
    assert len(catalog.warnings) == 4


def test_warnings_speak_the_language_of_the_run(folder_with):
    folder = folder_with(parts="part_id,method,length_mm,xyz\nAKD 60,geraten,,1")
    unread, emptied, method = load_catalog([folder], ReadOptions(language="de")).warnings
    assert unread.endswith('ändern daher nichts: "xyz".')
    assert "Zeile 2: length_mm ist leer" in emptied
    assert 'Zeile 2: das Verfahren "geraten"' in method


def test_a_later_folder_does_not_take_the_blame_for_an_earlier_one(folder_with):
    bad = folder_with("bad", parts="part_id,rated_torque_nm\nAKD 60,-1")
    with pytest.raises(AuditError, match=r"bad.parts\.csv, line 2"):
        load_catalog([bad, folder_with("good", parts="part_id,length_mm\nAKD 60,80")])


def test_grip_rows_alone_as_a_german_spreadsheet_saves_them(tmp_path):
    text = (
        "Baureihe;Größe;Nabe;Bohrung [mm];Reibschlussmoment [Nm];Prüfer\r\n"
        "Rotex GS;7;2;3;0,5;x\r\nROTEX GS;38;6,0 light;30;400,5;x\r\nROTEX GS;38;2,5;30,5;99;x\r\n"
    )
    (tmp_path / "Grip.CSV").write_bytes(text.encode("cp1252"))
    catalog = load_catalog([tmp_path])
    changed = catalog.grip.join(BUILT_IN.grip, catalog.grip.columns, "anti", nulls_equal=True)
    assert changed.drop("source").sort("bore_mm").rows() == [
        ("ROTEX GS", "7", None, "2.0", None, 3, 0.5),
        ("ROTEX GS", "38", None, "6.0 light", "H7/k6", 30, 400.5),
        ("ROTEX GS", "38", None, "2.5", None, 30.5, 99),
    ]
    assert changed["source"].str.ends_with("Grip.CSV").all()
    assert catalog.grip.height == BUILT_IN.grip.height + 1
    assert [warning for warning in catalog.warnings if "Prüfer" in warning]


@pytest.mark.parametrize("ending", ["parquet", "xlsx"])
def test_parquet_and_excel_with_numbers_for_names(tmp_path, ending):
    part_id = "ROTEX GS 19 98ShA 1.0"
    rows = pl.DataFrame({"part_id": [part_id], "size": [19.0], "hub": [1], "rated_torque_nm": [17]})
    (rows.write_parquet if ending == "parquet" else rows.write_excel)(tmp_path / f"parts.{ending}")
    (tmp_path / "~$parts.xlsx").write_bytes(b"lock")
    catalog = load_catalog([tmp_path])
    laid = part(catalog, part_id)
    assert (laid["size"], laid["hub"], laid["rated_torque_nm"]) == ("19", "1.0", 17)
    assert catalog.warnings == ()


def test_only_decimal_and_encoding_of_the_options_apply(folder_with):
    folder = folder_with(parts="part_id;rated_torque_nm\nAKD 800;1.030")
    with pytest.raises(AuditError, match="--decimal"):
        load_catalog([folder])
    options = ReadOptions(decimal=",", sheet="Axes", units={"rated_torque_nm": "Ncm"})
    assert part(load_catalog([folder], options), "AKD 800")["rated_torque_nm"] == 1030


REFUSALS = {
    "NaN": ({"parts": "part_id,rated_torque_nm\nAKD 60,50\nAKD 80,NaN"}, "line 3", "NaN"),
    "negative": (
        {"parts": "part_id,rated_torque_nm\nAKD 60,-50"},
        "line 2",
        "-50, but must be above 0",
    ),
    "unreadable": ({"parts": "part_id,rated_torque_nm\nAKD 60,ask"}, "line 2", "ask"),
    "vocabulary": ({"parts": "part_id,kind\nAKD 60,rubber band"}, "line 2", "bellows"),
    "no id": ({"parts": "part_id,length_mm\nAKD 60,80\n,70"}, "line 3", "part_id"),
    "no id column": ({"parts": "series,size,length_mm\nAKD,60,80"}, "parts.csv", "part_id"),
    "repeated id": ({"parts": "part_id,length_mm\nAKD 60,80\nakd60,81"}, "lines 2, 3", "AKD 60"),
    "bores": ({"parts": "part_id,bore_min_mm\nAKD 60,90"}, "line 2", "bore_min_mm 90 above"),
    "temperatures": ({"parts": "part_id,temp_max_c\nAKD 60,-99"}, "line 2", "temp_max_c -99"),
    "trip": ({"parts": "part_id,trip_min_nm,trip_max_nm\nAKD 60,9,5"}, "line 2", "trip_max_nm 5"),
    "misspelt id": (
        {"parts": "part_id,length_mm\nROTEKS GS 19 98ShA 2.5,66"},
        "line 2",
        'hub_style. Fill that in, or mend the part_id if you meant "ROTEX GS 19 98ShA 2.5"',
    ),
    "incomplete": ({"parts": f"{NEW}\nX 1,,X,1,{FACTS}"}, "line 2", "needs maker."),
    "twins": (
        {"parts": f"{NEW}\nX 1,Examplix,X,1,{FACTS}\nX-one,Examplix,x,1,{FACTS}"},
        "lines 2, 3",
        '"X 1" and "X-one" have the same',
    ),
    "grip, no size": ({"grip": f"{GRIP}\nAKD,61,,,,20,50"}, "grip.csv, line 2", "has no part"),
    "grip, keyed hub": ({"grip": f"{GRIP}\nROTEX GS,19,,2.6,,20,50"}, "line 2", "2.5"),
    "grip, no figure": ({"grip": f"{GRIP}\nAKD,60,,,,20.5,"}, "line 2", "friction_torque_nm"),
    "grip twice": ({"grip": f"{GRIP}\nAKD,60,,,,21,5\nAKD,60,,,,21,6"}, "lines 2, 3", "Ø21"),
    "grip, two fits": ({"grip": f"{GRIP}\nROTEX GS,38,,6.0 light,,30,50"}, "line 2", "H7/k6"),
    "grip, two variants": ({"grip": f"{GRIP}\nROTEX GS,7,98ShA,2.0,,3,1"}, "line 2", "same hub"),
    "grip left behind": ({"parts": "part_id,hub\nAKD 60,K"}, "parts.csv, line 2", "built-in grip"),
    "pattern": ({"motors": "motor_id,pattern\nM1,M1\nM2,M(?!2)"}, "line 3", '"M(?!2)"', "RE2"),
    "pattern that Python reads": ({"motors": "motor_id,pattern\nM1,(M)\\1"}, "line 2", "RE2"),
    "rated above peak": (
        {"motors": "motor_id,rated_torque_nm,peak_torque_nm\nM1,9,3"},
        "line 2",
        "rated_torque_nm 9 above peak_torque_nm 3",
    ),
    "motor twice": ({"motors": "motor_id,shaft_mm\nM 1,9\nm1,11"}, "lines 2, 3", "more than once"),
    "motor id": ({"motors": 'motor_id,shaft_mm\n"M1; M2",9'}, "line 2", 'no ";"'),
    "motor's cell": ({"motors": "motor_id,peak_torque_nm\nM1,ask"}, "line 2", "ask"),
    "frame": ({"frames": "frame,shaft_mm\n315,-80"}, "frames.csv, line 2", "above 0"),
    "no file": ({"part": "part_id\nAKD 60"}, "no catalog file", "Found: part.csv"),
}


@pytest.mark.parametrize("fault", REFUSALS)
def test_a_bad_catalog_is_refused_with_its_place(folder_with, fault):
    files, *words = REFUSALS[fault]
    folder = folder_with(**files)
    with pytest.raises(AuditError) as refusal:
        load_catalog([folder])
    for word in (str(folder), *words):
        assert word in str(refusal.value)


def test_a_folder_must_be_one_with_one_file_for_each_table(folder_with):
    folder = folder_with(parts="part_id,length_mm\nAKD 60,80")
    (folder / "parts.xlsx").touch()
    for path, words in (
        (folder / "absent", "no such catalog folder"),
        (folder / "parts.csv", "Name the folder"),
        (folder, "parts.csv and parts.xlsx"),
    ):
        with pytest.raises(AuditError, match=words):
            load_catalog([path])


def test_pandera_stops_what_the_reader_might_let_through():
    rows = BUILT_IN.parts.head(3).with_columns(
        rated_torque_nm=pl.Series([1, float("nan"), -1], dtype=pl.Float64),
        file=pl.lit("parts.csv"),
        line=pl.Series([2, 3, 4]),
    )
    nan, negative = in_words(soundness.table_faults(PARTS, rows, "en"), "en")
    assert nan.startswith("parts.csv, line 3: rated_torque_nm is NaN")
    assert negative.startswith("parts.csv, line 4: rated_torque_nm is -1")


def test_a_method_may_be_written_in_capitals(folder_with):
    parts = load_catalog([folder_with(parts="part_id,method\nAKD 60,JAKOB")]).parts
    assert parts.filter(part_id="AKD 60")["method"].item() == "jakob"


def test_motors_frames_and_machines_are_corrected_and_added(folder_with):
    folder = folder_with(
        motors="motor_id;pattern;Peak torque [Nm]\n8lsa25.EE045;^8LSA25.*;3,5\nXM 1;xm-1;9",
        frames="frame;shaft_mm\n315,0;80\n132;42\n254 t;40\n500;130",
        machines="machine_class,label,shock_max\nFan,,heavy\nwood chipper,Chipper,heavy",
    )
    catalog = load_catalog([folder])
    changed = catalog.motors.filter(pl.col("source").str.contains("own/motors.csv"))
    assert changed.select("motor_id", "rated_torque_nm", "peak_torque_nm").rows() == [
        ("8LSA25.ee045", 0.54, 3.5),
        ("XM 1", None, 9),
    ]
    frames = catalog.frames.filter(pl.col("source").str.contains("own/frames.csv"))
    # The site's own shaft is certain, but that does not make the other one of frame 315 so.
    assert frames[:, :4].rows() == [
        ("132", 38, 42, False),
        ("315", None, 80, False),
        ("500", None, 130, False),
        ("254T", 41.275, 40, False),
    ]
    machines = catalog.machines.filter(pl.col("source").str.contains("own/machines.csv"))
    assert machines.select("machine_class", "label", "shock_min", "shock_max").rows() == [
        ("fan", "Fan", "light", "heavy"),
        ("wood_chipper", "Chipper", None, "heavy"),
    ]
    assert catalog.digest != BUILT_IN.digest
    assert 'line 3: the pattern "xm-1"' in catalog.warnings[-1]


def test_loose_rows_extend_a_catalog_and_only_the_bad_ones_are_left_out():
    def sheet(name, text):
        rows = pl.read_csv(text.encode(), infer_schema=False)
        types = getattr(BUILT_IN, name).schema
        rows = rows.cast({n: types[n] for n in rows.columns if n != "backlash_free"})
        if "backlash_free" in rows:
            rows = rows.with_columns(pl.col("backlash_free") == "true")
        return rows.with_row_index("line", 2).with_columns(file=pl.lit(f"answers [{name}]"))

    rows = {
        "parts": sheet(
            "parts",
            f"{NEW},rated_torque_nm\nX 1,Examplix,X,1,{FACTS},9\nX 2,Examplix,X,2,{FACTS},-9\n"
            f"X 3,,X,3,{FACTS},9\nAKD 60,,,,,,,,,\n",
        ),
        "grip": sheet("grip", f"{GRIP}\nX,1,,,,10,5\nX,2,,,,10,5"),
        "motors": sheet("motors", "motor_id,rated_torque_nm,peak_torque_nm\nM1,9,3\nM2,3,9\n,1,2"),
    }
    catalog, faults = extend_catalog(BUILT_IN, rows, "de")
    assert catalog.parts.filter(series="X")["part_id"].to_list() == ["X 1"]
    assert part(catalog, "AKD 60") == part(BUILT_IN, "AKD 60")
    assert catalog.grip.filter(series="X")["size"].to_list() == ["1"]
    assert set(catalog.motors["motor_id"]) - set(BUILT_IN.motors["motor_id"]) == {"M2"}
    assert sorted(pl.concat(faults).select("source_file", "source_row").rows()) == [
        ("answers [grip]", 3),
        ("answers [motors]", 2),
        ("answers [motors]", 4),
        ("answers [parts]", 3),
        ("answers [parts]", 4),
    ]
    assert pl.concat(faults)["message"].str.ends_with("Die Zeile wird nicht verwendet.").all()
