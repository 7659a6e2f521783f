// The address says what is shown, so that every view has a link and the back button works.

const reportTitle = document.title;
let allAxes = [];

const currentState = () => new URLSearchParams(location.hash.slice(1));

function showDamage(error) {
  $("#damaged").hidden = false;
  throw error;
}

/** Draws the view of the address, and gives the element at which to start reading. */
async function draw() {
  const state = currentState();
  const isSheet = state.has("axis");
  const axis = isSheet ? findAxis(allAxes, state) : undefined;
  if (axis) {
    const address = location.hash;
    const sheet = await loadSheet(axis).catch(showDamage);
    // The reader may have moved on meanwhile.
    if (address !== location.hash) return null;
    showSheet(axis, sheet);
  }
  $("#overview").hidden = isSheet;
  $("#sheet").hidden = !isSheet;
  const key = axis ? [axis.axis_id, axis.machine, axis.plant] : [...state.values()];
  const name = present(key).join(" · ");
  document.title = axis ? `${name} · ${say("sheet")}` : reportTitle;
  // For the foot of each printed page, so that a loose second page can be filed.
  document.documentElement.style.setProperty("--printed-title", `"${CSS.escape(document.title)}"`);
  if (isSheet) {
    $("#sheet article").hidden = !axis;
    Object.assign($("#not-found"), { hidden: Boolean(axis), textContent: say("not_found", name) });
    return axis ? $("#sheet h1") : $("#not-found");
  }
  showTable(allAxes, state);
  $("#back").href = location.hash || "#axes";
  const place = PLACES.find((name) => state.has(name)) ?? "axes";
  return location.hash ? $(`#${place}`) : null;
}

/** Draws the view, and returns to where the reader left it, if they have been here. */
async function arrive() {
  const start = await draw();
  const left = history.state;
  const followed = left && $$("#overview a")[left.link];
  (followed ?? start)?.focus({ preventScroll: true });
  if (left) scrollTo(0, left.scroll);
  else if (start?.closest("#overview")) start.scrollIntoView();
  else scrollTo(0, 0);
}

function go(href, anchor) {
  if (href !== location.hash) {
    history.replaceState({ scroll: scrollY, link: $$("#overview a").indexOf(anchor) }, "");
    history.pushState(null, "", href);
  } else {
    history.replaceState(null, "");
  }
  arrive();
}

/** A change within the table leaves the focus where it is, and adds no step to the history. */
function adjust(changes) {
  history.replaceState(null, "", changed(currentState(), changes));
  draw();
}

/** A link of the overview adds to the filters that are set. Other links hold a whole address. */
function destination(anchor) {
  const href = anchor.getAttribute("href");
  const asked = new URLSearchParams(href.slice(1));
  if (asked.has("axis") || anchor.closest("#sheet, #filters")) return href;
  return changed(currentState(), Object.fromEntries(asked));
}

/** Paper has no button for the next page or for more, so all is laid open while it is printed. */
function setPrinting(isPrinting) {
  if ($("#overview").hidden) return;
  showTable(allAxes, currentState(), isPrinting);
  for (const details of $$(isPrinting ? ".reading details:not([open])" : "[data-opened-to-print]")) {
    details.open = isPrinting;
    details.toggleAttribute("data-opened-to-print", isPrinting);
  }
}

function listen() {
  history.scrollRestoration = "manual";
  addEventListener("popstate", arrive);
  addEventListener("beforeprint", () => setPrinting(true));
  addEventListener("afterprint", () => setPrinting(false));
  document.addEventListener("click", (event) => {
    const anchor = event.target.closest("a") ?? event.target.closest(".choices tr")?.querySelector("a");
    if (!anchor || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(destination(anchor), anchor);
  });
  for (const control of $$("#axes [name]")) {
    control.addEventListener("input", () => adjust({ [control.name]: chosenValue(control) }));
  }
  for (const header of $$("#axes th")) {
    header.addEventListener("click", () => adjust({ sort: nextSort(currentState(), header.dataset.column) }));
  }
  for (const button of $$("#pager button")) {
    button.addEventListener("click", () => go(changed(currentState(), { page: button.value })));
  }
  $("#print").addEventListener("click", () => print());
}

// An older browser keeps the overview, with the note that says what is missing.
if ("DecompressionStream" in window) {
  document.documentElement.classList.add("scripted");
  addEventListener("DOMContentLoaded", async () => {
    allAxes = await loadAxes().catch(showDamage);
    offerChoices(allAxes);
    listen();
    arrive();
  });
}
