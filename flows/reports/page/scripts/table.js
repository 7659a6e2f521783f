// The table of axes. Its filters, order and page are all in the address, as `state`.

const ROWS_PER_PAGE = 25;
const SEARCHED = ["axis_id", "machine", "plant", "coupling", "part_id", "reason", "action"];

function searchedText(axis) {
  axis.searched ??= [...SEARCHED.map((name) => axis[name]), ...axis.own].join("\n").toLowerCase();
  return axis.searched;
}

// For each filter: from its value in the address to a test of an axis.
const FILTERS = {
  verdict: (wanted) => (axis) => (wanted === "open" ? axis.verdict !== "pass" && !axis.is_accepted : axis.verdict === wanted),
  failure_risk: (wanted) => (axis) => axis.failure_risk === wanted,
  typical_verdict: (wanted) => (axis) => axis.typical_verdict === wanted,
  recommended_grade: (wanted) => (axis) => axis.recommended_grade === wanted,
  not_checked: (wanted) => (axis) => axis.not_checked?.split(", ").includes(wanted),
  is_accepted: (wanted) => (axis) => String(Boolean(axis.is_accepted)) === wanted,
  check: (wanted) => (axis) => axis.open_checks?.includes(wanted),
  plant: (wanted) => (axis) => (axis.plant ?? "") === wanted,
  machine: (wanted) => (axis) => (axis.machine ?? "") === wanted,
  band: (wanted) => (axis) => String(axis.band) === wanted,
  unknown: (wanted) => (axis) => axis.verdict === "review" && axis.unknowns?.split(", ").includes(wanted),
  search: (wanted) => {
    const terms = wanted.toLowerCase().split(/\s+/);
    return (axis) => terms.every((term) => searchedText(axis).includes(term));
  },
};

/** What the picture that sets this filter calls it. */
function pictureLabel(name, value) {
  const sets = (a) => new URLSearchParams(a.hash.slice(1)).get(name) === value;
  const source = $$("#spread a, #missing a, .counts a").find(sets);
  return source?.dataset.label ?? source?.textContent ?? value;
}

// The filters that only a picture sets, and so have no control of their own.
const CHIPS = {
  plant: (value) => `${say("plant")}: ${value || say("unnamed")}`,
  machine: (value) => `${say("machine")}: ${value || say("unnamed")}`,
  band: (value) => `${say("utilisation")}: ${pictureLabel("band", value)}`,
  unknown: (value) => `${say("settle_column")}: ${pictureLabel("unknown", value)}`,
  failure_risk: (value) => pictureLabel("failure_risk", value),
  typical_verdict: (value) => pictureLabel("typical_verdict", value),
  recommended_grade: (value) => pictureLabel("recommended_grade", value),
  not_checked: (value) => pictureLabel("not_checked", value),
  is_accepted: (value) => pictureLabel("is_accepted", value),
};

/** The address of `state` with these changes, from page 1. Null removes a setting. */
function changed(state, changes) {
  const next = new URLSearchParams(state);
  for (const [name, value] of Object.entries({ axes: null, input: null, page: null, ...changes })) {
    if (value === null) next.delete(name);
    else next.set(name, value);
  }
  return `#${next.toString() || "axes"}`;
}

function sortOrder(state) {
  const column = state.get("sort")?.replace(/^-/, "");
  const isKnown = $$("#axes th").some((header) => header.dataset.column === column);
  return { column: isKnown ? column : "verdict", descending: isKnown && state.get("sort") !== column };
}

/** Empty cells come last either way. Among equals, the more urgent axis stays first. */
function sorted(axes, { column, descending }) {
  if (column === "verdict") return descending ? [...axes].reverse() : axes;
  const collator = new Intl.Collator(language, { numeric: true });
  const values = [...new Set(axes.map((axis) => axis[column]))].filter((value) => value !== null);
  values.sort(column === "utilisation" ? (a, b) => a - b : collator.compare);
  if (descending) values.reverse();
  const groups = new Map([...values, null].map((value) => [value, []]));
  for (const axis of axes) groups.get(axis[column]).push(axis);
  return [...groups.values()].flat();
}

function cell(axis, column) {
  switch (column) {
    case "verdict":
      return element("td", badge(axis.verdict), qualifier(axis));
    case "axis_id":
      return element("td.text", link(axisLink(axis), axis.axis_id ?? say("unnamed")));
    case "utilisation":
      return element("td.number", perCent(axis.utilisation));
    case "reason":
      return element("td.text", element("p.quiet", axis.reason), advice(axis));
    default:
      return element("td.text", axis[column]);
  }
}

function showFilters(state, active) {
  for (const control of $$("#axes [name]")) {
    const value = state.get(control.name) ?? "";
    if (control.value !== value) control.value = value;
  }
  const chips = active
    .filter((name) => name in CHIPS)
    .map((name) => {
      const chip = link(changed(state, { [name]: null }), CHIPS[name](state.get(name)), " ×");
      return Object.assign(chip, { className: "chip", title: say("remove") });
    });
  $("#filters").replaceChildren(...chips, ...(active.length ? [link("#axes", say("clear"))] : []));
}

function showTable(axes, state) {
  const active = Object.keys(FILTERS).filter((name) => state.has(name));
  const tests = active.map((name) => FILTERS[name](state.get(name)));
  const order = sortOrder(state);
  const found = sorted(axes.filter((axis) => tests.every((test) => test(axis))), order);
  const pages = Math.max(1, Math.ceil(found.length / ROWS_PER_PAGE));
  const page = Math.min(pages, Math.max(1, parseInt(state.get("page")) || 1));

  const headers = $$("#axes th");
  for (const header of headers) {
    const direction = order.descending ? "descending" : "ascending";
    header.setAttribute("aria-sort", header.dataset.column === order.column ? direction : "none");
  }
  const rows = found
    .slice((page - 1) * ROWS_PER_PAGE, page * ROWS_PER_PAGE)
    .map((axis) => element("tr", headers.map((header) => cell(axis, header.dataset.column))));
  $("#axes tbody").replaceChildren(...rows);

  showFilters(state, active);
  $("#found").textContent = say("found", whole(found.length), whole(axes.length));
  $("#no-match").hidden = found.length > 0;
  $("#pager").hidden = pages === 1;
  $("#page").textContent = say("page", whole(page), whole(pages));
  Object.assign($("#previous"), { value: page - 1, disabled: page === 1 });
  Object.assign($("#next"), { value: page + 1, disabled: page === pages });
}

/** The `sort` that a click on this header asks for. Utilisation starts at the highest. */
function nextSort(state, column) {
  const order = sortOrder(state);
  const descending = order.column === column ? !order.descending : column === "utilisation";
  return descending ? `-${column}` : column;
}
