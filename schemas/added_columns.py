"""Columns that version 0.1 did not have. A user's own column may bear one of these names."""

ADDED_AXIS_COLUMNS = frozenset(
    {
        *("motor_type_code", "motor_iec_frame", "motor_class", "motor_brake_torque_nm"),
        *("load_inertia_ratio", "running_hours_per_day", "is_vertical", "can_jam"),
        *("on_motor_shaft", "torsion_checked", "explosive_atmosphere"),
        *("spider_wear_mm", "shaft_gap_mm"),
        *("stiffness_need", "criticality_class", "fail_safe_required", "plug_in_required"),
        "plant_area",
        "machine_class",
    }
)
ADDED_RESULT_COLUMNS = ADDED_AXIS_COLUMNS | {
    *("failure_risk", "not_checked", "first_remedy", "is_accepted", "joined_from"),
    *("typical_verdict", "typical_reason", "typical_values", "typical_part_id"),
    *("cautions", "typical_utilisation", "least_torque_nm", "typical_torque_nm"),
    *("torque_on_motor_shaft_only", "holds_weight", "installed_variant"),
    *("typical_order_code", "catalog_motor_id", "motor_source", "machine_text"),
}
