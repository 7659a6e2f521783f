"""What the class of the driven machine says about an axis."""

from tests.reference.catalog import ANY_MACHINE, Catalog, Machine
from tests.reference.motors import Axis, application_of, filled


def with_class_values(axis: Axis, catalog: Catalog) -> Axis:
    """The axis with what its class takes as given. It must already know whether it is a servo."""
    if axis.get("machine_class") is not None and axis.get("motor_class") != "servo":
        axis = filled(axis, {"application": "general"})
    machine = machine_of(axis, catalog)
    values = {
        "can_jam": machine.can_jam,
        "starts_under_load": machine.starts_under_load,
        "is_vertical": machine.lifts or None,
    }
    return filled(axis, values)


def machine_of(axis: Axis, catalog: Catalog) -> Machine:
    """As much of the class as holds: all of it on a general axis, and `lifts` on any other."""
    if axis.get("machine_class") is None:
        return ANY_MACHINE
    machine = catalog.machines[axis["machine_class"]]
    return machine if application_of(axis) == "general" else Machine(lifts=machine.lifts)


def holds_weight(axis: Axis, machine: Machine) -> bool:
    lifts = application_of(axis) == "general" if machine.lifts is None else machine.lifts
    return bool(axis.get("is_vertical")) and lifts


def shock_range(axis: Axis, machine: Machine) -> tuple[str, str]:
    """The shock class of the lenient reading, and that of the strict one."""
    given = axis.get("shock")
    return given or machine.shock_min or "light", given or machine.shock_max or "heavy"
