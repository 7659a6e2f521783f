// The filters of the table. Each is a setting in the address, and all that are set apply together.

const NAMES = ["axis_id", "machine", "coupling", "part_id"];
const TEXTS = ["description", "plant_area", "plant", "reason", "action", "cautions"];
// These are parts of the page that an address can point to, and no filters.
const PLACES = ["axes", "input", "orders", "changes"];

/** People write a tag as F-211, F211 or F_211. */
const withoutSeparators = (text) => text.replace(/[^\p{L}\p{N}\n]/gu, "");

function holdsTerm(axis, term, bareTerm) {
  const lines = (values) => values.join("\n").toLowerCase();
  axis.searched ??= lines([...[...NAMES, ...TEXTS].map((name) => axis[name]), ...axis.own]);
  axis.bareNames ??= withoutSeparators(lines(NAMES.map((name) => axis[name])));
  return axis.searched.includes(term) || (bareTerm !== "" && axis.bareNames.includes(bareTerm));
}

const equals = (column) => (wanted) => (axis) => String(axis[column] ?? "") === wanted;
const lists = (column) => (wanted) => (axis) => axis[column]?.split(", ").includes(wanted);
const needsAction = (axis) => axis.verdict !== "pass" && !axis.is_accepted;

// For each filter: from its value in the address to a test of an axis.
const FILTERS = {
  verdict: (wanted) => (wanted === "open" ? needsAction : equals("verdict")(wanted)),
  failure_risk: equals("failure_risk"),
  typical_verdict: equals("typical_verdict"),
  recommended_grade: equals("recommended_grade"),
  not_checked: lists("not_checked"),
  is_accepted: (wanted) => (axis) => String(Boolean(axis.is_accepted)) === wanted,
  check: (wanted) => (axis) => axis.open_checks?.includes(wanted),
  plant: equals("plant"),
  area: equals("plant_area"),
  machine: equals("machine"),
  machine_class: equals("machine_class"),
  band: equals("band"),
  unknown: (wanted) => (axis) => axis.verdict === "review" && lists("unknowns")(wanted)(axis),
  search: (wanted) => {
    const terms = wanted.toLowerCase().split(/\s+/).map((term) => [term, withoutSeparators(term)]);
    return (axis) => terms.every(([term, bareTerm]) => holdsTerm(axis, term, bareTerm));
  },
};

// These narrow down one verdict or one plant, and so end when that is chosen anew.
const NARROWING = {
  verdict: ["failure_risk", "typical_verdict", "recommended_grade", "not_checked", "is_accepted"],
  plant: ["machine"],
};

const activeFilters = (state) => Object.keys(FILTERS).filter((name) => state.has(name));

function filtered(axes, state) {
  const tests = activeFilters(state).map((name) => FILTERS[name](state.get(name)));
  return axes.filter((axis) => tests.every((test) => test(axis)));
}

/** The address of `state` with these changes, from page 1. Null removes a setting. */
function changed(state, changes) {
  const next = new URLSearchParams(state);
  const outdated = Object.keys(NARROWING).flatMap((name) => (name in changes ? NARROWING[name] : []));
  for (const name of [...PLACES, "page", ...outdated]) next.delete(name);
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) next.delete(name);
    else next.set(name, value);
  }
  return `#${next.toString() || "axes"}`;
}

/** What the picture that sets this filter calls it. */
function pictureLabel(name, value) {
  const sets = (a) => new URLSearchParams(a.hash.slice(1)).get(name) === value;
  const source = $$("#spread a, #missing a, #kinds a, .counts a").find(sets);
  return source?.dataset.label ?? source?.textContent ?? value;
}

function filterLabel(name, value) {
  const labelled = (key, text) => `${say(key)}: ${text || say("unnamed")}`;
  switch (name) {
    case "verdict":
      return labelled(name, value === "open" ? say("not_passed") : (facts.verdicts[value]?.name ?? value));
    case "check":
      return labelled("not_passed_check", facts.checks[value] ?? value);
    case "area":
      return labelled("plant_area", value);
    case "plant":
    case "machine":
    case "search":
      return labelled(name, value);
    case "machine_class":
      return labelled(name, pictureLabel(name, value));
    case "band":
      return labelled("utilisation", pictureLabel(name, value));
    case "unknown":
      return labelled("settle_column", pictureLabel(name, value));
    default:
      return pictureLabel(name, value);
  }
}

/** Fills the lists to choose from. One that would offer no choice is hidden. */
function offerChoices(axes) {
  const named = (column) =>
    [...new Set(axes.map((axis) => axis[column] ?? ""))]
      .sort(collator.compare)
      .map((name) => [name, name || say("unnamed")]);
  const openChecks = new Set(axes.flatMap((axis) => axis.open_checks ?? []));
  const verdicts = Object.entries(facts.verdicts).map(([verdict, { name }]) => [verdict, name]);
  const choices = {
    verdict: [["open", say("not_passed")], ...verdicts],
    plant: named("plant"),
    area: named("plant_area"),
    check: Object.entries(facts.checks).filter(([name]) => openChecks.has(name)),
  };
  for (const list of $$("#axes select")) {
    for (const [value, text] of choices[list.name]) list.add(new Option(text, value));
    list.closest("label").hidden = choices[list.name].length < 2;
  }
}

/** A list's first choice sets no filter. An empty value asks for the axes with no such name. */
const chosenValue = (control) => (control.options ? (control.selectedIndex ? control.value : null) : control.value || null);

/** Every filter that is set has a chip, so that a printed table says which axes it holds. */
function showFilters(state) {
  for (const control of $$("#axes [name]")) {
    const value = state.get(control.name);
    if (control.options) {
      control.selectedIndex = Math.max(0, [...control.options].findLastIndex((option) => option.value === value));
    } else if (control.value !== (value ?? "")) {
      control.value = value ?? "";
    }
  }
  const chips = activeFilters(state).map((name) => {
    const chip = link(changed(state, { [name]: null }), filterLabel(name, state.get(name)));
    return Object.assign(chip, { className: "chip", title: say("remove") });
  });
  $("#filters").replaceChildren(...chips, ...(chips.length ? [link("#axes", say("clear"))] : []));
}
