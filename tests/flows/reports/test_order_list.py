from flows.reports.orders import order_list
from tests.flows.reports.audits import made_up_run


def axis(name, *options, grade="pass", **cells):
    """An option that ends in "?" is only graded review."""
    needs_part = {
        "verdict": "fail",
        "first_remedy": "replace",
        "drive_shaft_mm": 20,
        "load_shaft_mm": 20,
        "recommended_part_id": options[0] if options else None,
        "recommended_order_code": options[0] if options else None,
        "recommended_grade": grade,
    }
    return {"axis_id": name} | needs_part | cells, options


def ordered(folder, *axes, assumes_typical=False):
    run = made_up_run(
        folder,
        results=[cells | {"axis_index": n} for n, (cells, _) in enumerate(axes)],
        recommendations=[
            {
                "axis_index": n,
                "rank": rank,
                "order_code": code.removesuffix("?"),
                "grade": "review" if code.endswith("?") else "pass",
            }
            for n, (_, options) in enumerate(axes)
            for rank, code in enumerate(options, start=1)
        ],
        checks=[
            {"axis_index": n, "check_name": "gear_position", "status": "review"}
            for n, (cells, _) in enumerate(axes)
            if cells["axis_id"] == "geared"
        ],
        catalog_parts=[
            {"part_id": part, "maker": "Examplix", "series": "EX", "size": "9", "variant": part}
            for part in "ABCDE"
        ],
    )
    return order_list(run, assumes_typical, "en")


def reasons(order):
    return {why.split()[0]: axes for axes, why in order.left_out}


def test_only_what_should_be_bought_has_a_line(tmp_path):
    order = ordered(
        tmp_path,
        axis("weak", "A"),
        axis("new", "A", verdict="unfitted", grade="review"),
        axis(
            "hot", "A", first_remedy="change_spider", remedy_spider_part_id="B", load_shaft_mm=None
        ),
        axis("no-bore", "C", load_shaft_mm=None),
        axis("crooked", "C", first_remedy="align"),
        axis("peak", "C", first_remedy="limit_torque"),
        axis("doubtful", "C", verdict="review", first_remedy="find_out"),
        axis("accepted", "C", is_accepted=True),
        axis("misfit", "C", first_remedy="find_out"),
        axis("hopeless", first_remedy=None),
    )
    assert order.lines["order_code", "quantity", "to_confirm", "axes"].rows() == [
        ("A", 2, 1, "weak; new"),
        ("Spider only: EX 9 B", 1, 0, "hot"),
    ]
    assert reasons(order) == {"Measure": 1, "Check": 1, "No": 1, "Nothing": 2}


def test_a_typical_shaft_is_not_ordered_and_a_typical_pass_is_no_proof(tmp_path):
    order = ordered(
        tmp_path,
        axis("guessed", "A", typical_values="shock=light; load_shaft_mm=20"),
        axis("measured", "B", typical_values="shock=light"),
        axis("known", "B"),
        assumes_typical=True,
    )
    assert order.lines["order_code", "quantity", "to_confirm"].rows() == [("B", 2, 1)]
    assert reasons(order) == {"Measure": 1}


def test_one_part_stands_in_for_a_line_only_if_it_passes_on_all_its_axes(tmp_path):
    order = ordered(
        tmp_path,
        axis("a", "A", "B"),
        *(axis("b", "B", "A") for _ in range(2)),
        axis("c", "C", "D", "B"),
        axis("d1", "D", "B"),
        axis("d2", "D", "B?"),
    )
    instead = "B passes here too. 4 of it would serve in place of 3 kinds."
    assert dict(order.lines["order_code", "fewer_kinds"].rows()) == {
        "A": instead,
        "B": "2 more of this would serve in place of: A; C.",
        "C": instead,
        "D": None,
    }


def test_a_part_that_is_on_no_line_is_named_if_it_serves_for_two(tmp_path):
    order = ordered(tmp_path, axis("a", "A", "E"), axis("b", "B", "E"), axis("c", "C", "D"))
    instead = "E passes here too. 2 of it would serve in place of 2 kinds."
    assert order.lines["fewer_kinds"].to_list() == [instead, instead, None]


def test_an_atex_version_is_another_article(tmp_path):
    order = ordered(
        tmp_path,
        axis("plain", "A", "B"),
        axis("zone", "A", "B", explosive_atmosphere=True),
        axis("unnamed", "A", verdict="unfitted", first_remedy="find_out"),
    )
    lines = order.lines["order_code", "quantity", "fewer_kinds"].rows()
    assert lines == [("A", 1, None), ("A, ATEX version", 1, None)]
    assert reasons(order) == {"Find": 1}


def test_a_part_for_an_axis_that_may_be_geared_says_which_shaft_it_is_for(tmp_path):
    order = ordered(tmp_path, axis("direct", "A"), axis("geared", "A", grade="review"))
    assert order.lines["axes"].item() == "direct; geared (only if on the motor's shaft)"
