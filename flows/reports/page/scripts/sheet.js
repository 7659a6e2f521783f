// The calculation sheet of one axis. Every figure is a stored one.

const BAR_END_PER_CENT = 200;
const FIGURE_DIGITS = 4;
const CITATIONS = new Map(facts.citations);

function term(label, value) {
  return value === null || value === "" ? null : element("div", element("dt", label), element("dd", value));
}

function quantity(value, unit, digits) {
  if (value === null) return null;
  if (typeof value !== "number") return facts.input_words[value] ?? value;
  return figure(value, digits) + (unit === "°" || !unit ? unit : `\u00a0${unit}`);
}

/** An unbounded ratio is stored empty. So is the lenient one, if several parts were judged. */
function checkBar({ check_name, status, utilisation_lenient, utilisation_strict }) {
  const high = utilisation_strict ?? Infinity;
  const low = utilisation_lenient ?? (status === "fail" && high === Infinity ? high : 0);
  const isRange = utilisation_lenient !== null && low !== high;
  const [certain, possible] = [element("span.certain"), element("span.possible")];
  const reach = (end) => Math.min(100, (100 * end) / BAR_END_PER_CENT);
  certain.style.width = `${reach(low)}%`;
  possible.style.width = `${reach(high) - reach(low)}%`;
  const beyond = high > BAR_END_PER_CENT ? ".beyond" : "";
  return element(
    "tr",
    element("th", facts.checks[check_name]),
    element("td", badge(status)),
    element("td.bar", element(`div.gauge.${status}${beyond}`, certain, possible)),
    element("td.number", isRange && `${tenths(low)} … `, perCent(high)),
  );
}

function checkList(checks) {
  const order = Object.keys(facts.checks);
  checks.sort((a, b) => order.indexOf(a.check_name) - order.indexOf(b.check_name));
  const ratios = checks.filter((check) => check.is_ratio).map(checkBar);
  const others = checks
    .filter((check) => !check.is_ratio)
    .map((check) => element("li", facts.checks[check.check_name], " ", badge(check.status)));
  return [
    ratios.length > 0 && element("table", element("tbody", ratios)),
    others.length > 0 && element("ul", others),
  ];
}

function optionRow(option) {
  const isOpen = option.grade === "review" && option.utilisation !== null;
  const remarks = [option.spider_only && say("spider_only"), option.differences, option.reason];
  return element(
    "tr",
    element("td.rank", option.rank),
    element("td.text", element("strong", option.order_code), present(remarks).map((r) => element("p", r))),
    element("td", badge(option.grade)),
    element("td.number", isOpen && `${say("up_to")} `, perCent(option.utilisation)),
    Object.assign(element("td.number", quantity(option.screw_torque_nm, "Nm")), { title: say("screw_torque_nm") }),
  );
}

/** T_KN with a subscript. The underscore stays, unseen, for those who copy the line. */
function formula(line) {
  const pieces = line.split(/(?<=\b[CJMSTf])_([A-Za-z]+)\b/);
  return element("p", pieces.map((text, at) => (at % 2 ? element("sub", element("span", "_"), text) : text)));
}

function calculationStep(heading, status, body) {
  return element("div.step", element("h3", heading, " ", status && status !== "pass" && badge(status)), body);
}

function steps(sections) {
  return sections.map(({ heading, status, text }) =>
    calculationStep(heading, status, element("div", text.split("\n").map(formula))),
  );
}

function alsoWorkedOut(fields) {
  const figures = Object.entries(facts.figure_units)
    .filter(([name]) => fields[name] !== null)
    .map(([name, unit]) => element("p", `${say(name)} ${quantity(fields[name], unit, FIGURE_DIGITS)}`));
  return figures.length > 0 && calculationStep(say("figures"), null, element("div", figures));
}

/** Explains the signs that the calculation uses. */
function keyToSigns(sections, fields) {
  const uses = (sign) => sections.some((section) => section.text.includes(sign));
  const said = present([uses("…") && [say("ranges"), fields.open_values], uses(facts.assumed_mark) && say("assumed")]);
  return said.length > 0 && element("p.key", said.join(" "));
}

function typical({ typical_reason, quick_table, typical_values }) {
  return [
    typical_reason && element("p", typical_reason),
    quick_table && element("p", quick_table),
    typical_values && element("p.quiet", typical_values),
  ];
}

function inputs(axis, fields) {
  const assumed = fields.assumed_columns ?? [];
  const given = Object.entries(facts.input_units).map(([name, unit]) => {
    const value = name === "machine_class" ? machineClass(axis) : quantity(fields[name], unit);
    return value !== null && term(say(name), value + (assumed.includes(name) ? facts.assumed_mark : ""));
  });
  return [given, facts.own_columns.map((name, at) => term(name, axis.own[at]))];
}

const machineClass = (axis) => facts.machine_classes[axis.machine_class] ?? axis.machine_class;
const cited = (keys) => keys?.map((key) => CITATIONS.get(key) || key);
const items = (...texts) => present(texts).map((text) => element("li", text));

/** What the table of axes knows, and so a pass without a calculation sheet has too. */
function headSlots(axis) {
  return {
    axis: axis.axis_id ?? say("unnamed"),
    description: axis.description,
    verdict: [badge(axis.verdict), qualifier(axis)],
    identity: [
      ...["plant", "plant_area", "machine", "coupling"].map((name) => term(say(name), axis[name])),
      term(say("source_file"), say("file_and_line", axis.source_file, axis.source_row)),
    ],
    finding: [element("p", axis.reason), advice(axis)],
    not_checked: axis.not_checked_words,
  };
}

function sheetSlots(axis, { fields: [fields], checks, sections, typical_sections, options, problems }) {
  const messages = new Set(problems.map((problem) => problem.message));
  const severalParts =
    fields.parts_matched > 1 &&
    !axis.reason.includes(fields.judged_part_id) &&
    say("several_parts", fields.parts_matched, fields.judged_part_id);
  return {
    finding: [element("p", axis.reason), severalParts && element("p", severalParts), advice(axis)],
    problems: [...messages].map((message) => !axis.reason.includes(message) && element("li", message)),
    checks: checkList(checks),
    options: options.map(optionRow),
    typical: typical(fields),
    calculation: [
      axis.verdict === "unfitted" && sections.length > 0 && element("p.notice", say("proposal")),
      keyToSigns([...sections, ...typical_sections], fields),
      steps(sections),
      alsoWorkedOut(fields),
    ],
    typical_calculation: steps(typical_sections),
    assumptions: fields.assumptions,
    notes: fields.notes,
    inputs: inputs(axis, fields),
    assumed: fields.assumed_columns?.length > 0 && say("assumed"),
    joined: items(fields.joined_from),
    motor: fields.motor_sources && items(fields.catalog_motor_id, cited(fields.motor_sources)),
    sources: items(cited(fields.sources)),
  };
}

function showSheet(axis, sheet) {
  const slots = { ...headSlots(axis), ...(sheet && sheetSlots(axis, sheet)) };
  $("#no-sheet")?.toggleAttribute("hidden", Boolean(sheet));
  for (const slot of $$("#sheet [data-slot]")) {
    slot.replaceChildren(...present(slots[slot.dataset.slot]));
    slot.closest("[data-part]")?.toggleAttribute("hidden", !slot.hasChildNodes());
  }
  $("#sheet article").className = `card ${axis.verdict}`;
}
