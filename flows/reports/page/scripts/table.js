// The table of axes. Its filters, order and page are all in the address, as `state`.

const ROWS_PER_PAGE = 25;
const MOST_ROWS_PRINTED = 1000;

function sortOrder(state) {
  const column = state.get("sort")?.replace(/^-/, "");
  const isKnown = $$("#axes th").some((header) => header.dataset.column === column);
  return { column: isKnown ? column : "verdict", descending: isKnown && state.get("sort") !== column };
}

/** Empty cells come last either way. Among equals, the more urgent axis stays first. */
function sorted(axes, { column, descending }) {
  if (column === "verdict") return descending ? [...axes].reverse() : axes;
  const values = [...new Set(axes.map((axis) => axis[column]))].filter((value) => value !== null);
  values.sort(column === "utilisation" ? (a, b) => a - b : collator.compare);
  if (descending) values.reverse();
  const groups = new Map([...values, null].map((value) => [value, []]));
  for (const axis of axes) groups.get(axis[column]).push(axis);
  return [...groups.values()].flat();
}

/** The sign says which reading the figure is of. The hint above the table explains it. */
function utilisationFigure({ verdict, utilisation, is_exact }) {
  if (utilisation === null) return null;
  const sign = { fail: is_exact ? "" : "≥", review: "≈", pass: "≤" }[verdict] ?? "";
  return `${sign}\u00a0${perCent(utilisation)}`;
}

function cell(axis, column) {
  const content = {
    verdict: () => [badge(axis.verdict), qualifier(axis)],
    axis_id: () => [link(axisLink(axis), axis.axis_id ?? say("unnamed")), element("p", axis.description)],
    utilisation: () => utilisationFigure(axis),
    reason: () => [axis.verdict !== "unfitted" && element("p.quiet", axis.reason), advice(axis)],
  };
  const made = element(column === "utilisation" ? "td.number" : "td.text", column in content ? content[column]() : axis[column]);
  made.dataset.column = column;
  return made;
}

/** On paper there is no next page to turn to, so `isPrinting` shows all that were found. */
function showTable(axes, state, isPrinting = false) {
  const order = sortOrder(state);
  const found = sorted(filtered(axes, state), order);
  const pages = isPrinting ? 1 : Math.max(1, Math.ceil(found.length / ROWS_PER_PAGE));
  const page = Math.min(pages, Math.max(1, parseInt(state.get("page")) || 1));
  const perPage = isPrinting ? MOST_ROWS_PRINTED : ROWS_PER_PAGE;

  const headers = $$("#axes th");
  for (const header of headers) {
    const direction = order.descending ? "descending" : "ascending";
    header.setAttribute("aria-sort", header.dataset.column === order.column ? direction : "none");
  }
  const rows = found
    .slice((page - 1) * perPage, page * perPage)
    .map((axis) => element("tr", headers.map((header) => cell(axis, header.dataset.column))));
  $("#axes tbody").replaceChildren(...rows);

  showFilters(state);
  Object.assign($("#printed-first"), {
    hidden: !isPrinting || found.length <= perPage,
    textContent: say("printed_first", whole(perPage), whole(found.length)),
  });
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
