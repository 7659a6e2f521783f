"use strict";
// The words and the packed axes that the page carries.

const facts = JSON.parse(document.getElementById("facts").textContent);
const language = document.documentElement.lang;

function say(key, ...values) {
  return facts.say[key].replace(/\{\}/g, () => values.shift());
}

async function unpack(block) {
  const binary = atob(document.getElementById(`block-${block}`).textContent);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

function record(table, at) {
  const values = {};
  for (const name in table) values[name] = table[name][at];
  return values;
}

/** Every axis of the page, the most urgent first. */
async function loadAxes() {
  const { axes, own = {} } = await unpack(0);
  const ownColumns = Object.values(own);
  const byUrgency = new Array(axes.urgency.length);
  axes.urgency.forEach((urgency, row) => {
    const axis = record(axes, row);
    axis.row = row;
    axis.own = ownColumns.map((column) => column[urgency]);
    byUrgency[urgency] = axis;
  });
  return byUrgency;
}

/** For each table of the axis's block, the records that are about this axis. */
async function loadSheet(axis) {
  if (!axis.has_sheet) return null;
  const tables = await unpack(1 + Math.floor(axis.row / facts.sheets_per_block));
  const about = (table) => table.row.flatMap((row, at) => (row === axis.row ? [record(table, at)] : []));
  return Object.fromEntries(Object.entries(tables).map(([name, table]) => [name, about(table)]));
}

/** The key of an invalid row may be missing or stand twice, so its place is named too. */
function axisLink(axis) {
  const key = { plant: axis.plant ?? "", machine: axis.machine ?? "", axis: axis.axis_id ?? "" };
  const place = axis.verdict === "invalid" ? { file: axis.source_file, line: axis.source_row } : {};
  return `#${new URLSearchParams({ ...key, ...place })}`;
}

/** A link may leave out plant and machine, if the rest names one axis only. */
function findAxis(axes, state) {
  const fits = (name, value) => !state.has(name) || state.get(name) === String(value ?? "");
  const named = axes.filter(
    (axis) => fits("axis", axis.axis_id) && fits("machine", axis.machine) && fits("plant", axis.plant),
  );
  const placed = named.filter((axis) => fits("file", axis.source_file) && fits("line", axis.source_row));
  const found = placed.length || !state.get("axis") ? placed : named;
  const isWholeKey = state.has("plant") && state.has("machine");
  return found.length === 1 || isWholeKey ? found[0] : undefined;
}
