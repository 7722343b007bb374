// Makes the page's values into buttons, for the mouse and the keyboard.
// The traced entry is in the address, so that Back works and a trace can be pointed at.

import { all, fill, make, one, within } from "./dom.js";
import { Graph } from "./graph.js";
import { aside, placeOf, reveal, sensitivity, traceOf } from "./panel.js";

/** @import { Entry } from "./graph.js" */
/** @import { Ranking } from "./panel.js" */

export const content = one("#content");
const [trace, guide, close] = [one("#trace"), one("#guide"), one("#close")];
const find = /** @type {HTMLInputElement} */ (one("#find"));
const PREFIX = "#trace=";
const LINES = ".equation, .check, tr, .numbered, .prose, #trace p, .assumed";

export const page = {
  graph: new Graph({ entries: [], cases: [] }),
  /** @type {Entry | null} */
  entry: null,
  /** @type {HTMLElement | null} */
  opener: null,
  /**
   * Gives the rankings of a step's results, among others. A served page asks its server.
   * @type {(step: string) => Promise<Ranking[]>}
   */
  ranks: async () => JSON.parse(one("#ranks").textContent),
};

/**
 * Setting an attribute to the value that it has would make the browser style it again.
 * @param {Element | null} element @param {string} name @param {string} value
 */
function put(element, name, value) {
  if (element?.getAttribute(name) !== value) element?.setAttribute(name, value);
}

/**
 * Each line is one stop for Tab. The arrows reach the other values.
 * @param {HTMLElement} root
 */
function enable(root) {
  let line = null;
  for (const element of all("[data-name]", root)) {
    const entry = page.graph.entryOf(element);
    if (!entry) continue;
    const own = element.closest(LINES);
    put(element, "role", "button");
    // A screen reader takes a formula as one thing, and would pass over the buttons in it.
    put(element.closest("math"), "role", "group");
    put(element, "tabindex", own === line ? "-1" : "0");
    element.classList.toggle("moved", Boolean(entry.change));
    line = own;
  }
}

function highlight() {
  const entry = page.entry;
  for (const element of content.querySelectorAll("[role=button]")) {
    element.classList.toggle("traced", page.graph.entryOf(element) === entry);
  }
}

/** @param {Entry} entry @param {HTMLElement} ranks */
async function fillRanks(entry, ranks) {
  try {
    const ranking = (await page.ranks(entry.step ?? "")).find((each) => each.key === entry.key);
    if (!ranking) throw new Error("not ranked");
    fill(ranks, sensitivity(entry, ranking, page.graph));
    enable(ranks);
  } catch {
    ranks.replaceChildren(aside("The ranking could not be worked out."));
  }
}

/** @param {string | null} key */
function show(key) {
  const entry = page.graph.entries.get(key ?? "") ?? null;
  page.entry = entry;
  const ranks = make("div", {}, aside("Working it out…"));
  fill(trace, entry && traceOf(entry, page.graph, ranks));
  for (const copy of trace.querySelectorAll(".traced")) copy.classList.remove("traced");
  trace.hidden = close.hidden = !entry;
  guide.hidden = Boolean(entry);
  document.body.classList.toggle("tracing", Boolean(entry));
  enable(trace);
  highlight();
  if (entry?.kind === "result") fillRanks(entry, ranks);
}

function addressed() {
  try {
    return location.hash.startsWith(PREFIX) ? decodeURIComponent(location.hash.slice(PREFIX.length)) : null;
  } catch {
    return null;
  }
}

/** @param {Entry | undefined} entry @param {HTMLElement} opener */
function open(entry, opener) {
  if (!entry) return;
  if (!trace.contains(opener)) page.opener = opener;
  if (addressed() !== entry.key) history.pushState(null, "", PREFIX + encodeURIComponent(entry.key));
  show(entry.key);
  trace.scrollTop = 0;
  trace.focus({ preventScroll: true });
}

function shut() {
  history.pushState(null, "", location.href.split("#")[0]);
  show(null);
  page.opener?.focus({ preventScroll: true });
}

/** @param {HTMLElement} parent @param {Element[]} children */
function renew(parent, children) {
  const isSame = children.every((child, n) => child.isEqualNode(parent.children[n] ?? null));
  if (!isSame || children.length !== parent.children.length) parent.replaceChildren(...children);
}

// Called again whenever the content has been replaced.
export function start() {
  const data = document.getElementById("graph");
  const key = page.entry?.key ?? addressed();
  page.graph = new Graph(data ? JSON.parse(data.textContent) : { entries: [], cases: [] });
  document.title = all("[data-title]", content)[0]?.dataset.title ?? document.title;
  const values = [...page.graph.entries.values()].filter((entry) => entry.kind !== "case");
  renew(
    one("#names"),
    values.map((entry) => make("option", { value: entry.key, label: entry.label ?? "" })),
  );
  renew(
    one("#contents"),
    [...content.querySelectorAll(":scope > h2, :scope > h3")].map((head) =>
      make("a", { href: `#${head.id}`, className: head.localName }, head.textContent),
    ),
  );
  enable(content);
  const scrolled = trace.scrollTop;
  show(key);
  trace.scrollTop = scrolled;
}

/**
 * A cell stands for its column.
 * @param {EventTarget | null} target
 */
function buttonAt(target) {
  const cell = within(target, ".numbers td")?.closest("td");
  const head = cell?.closest("table")?.tHead?.rows[0]?.cells[cell.cellIndex];
  return (head && all("[role=button]", head)[0]) ?? within(target, "[role=button]");
}

/** @param {HTMLElement} button @param {string | null} key */
function neighbour(button, key) {
  const every = all("[role=button]", trace.contains(button) ? trace : content);
  const place = every.indexOf(button);
  const ahead =
    key === "ArrowRight" || key === "ArrowDown" ? every.slice(place + 1) : every.slice(0, place).reverse();
  if (key === "ArrowLeft" || key === "ArrowRight") return ahead[0];
  return ahead.find((other) => other.tabIndex === 0 && other.closest(LINES) !== button.closest(LINES));
}

function search() {
  const words = find.value.trim().toLowerCase();
  const entries = [...page.graph.entries.values()];
  const entry =
    page.graph.entries.get(find.value.trim()) ??
    entries.find((each) => each.key.toLowerCase() === words) ??
    entries.find((each) => `${each.key} ${each.label ?? ""}`.toLowerCase().includes(words));
  if (!words) return;
  find.setCustomValidity(entry ? "" : "No value has that name or label.");
  if (!find.reportValidity() || !entry) return;
  find.value = "";
  const place = placeOf(entry);
  if (place) reveal(place);
  open(entry, (place && all("[role=button]", place)[0]) ?? find);
}

document.addEventListener("click", (event) => {
  const button = buttonAt(event.target);
  if (button) open(page.graph.entryOf(button), button);
});

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.altKey || event.metaKey || event.defaultPrevented) return;
  if (event.target !== find && within(event.target, "input:not([type=checkbox]), textarea, select, dialog"))
    return;
  const button = within(event.target, "[role=button]");
  if (event.key === "Escape" && page.entry) shut();
  else if (event.key === "/" && event.target !== find) find.focus();
  else if (event.key === "Enter" && event.target === find) search();
  else if (button && (event.key === "Enter" || event.key === " ")) open(page.graph.entryOf(button), button);
  else if (button && event.key.startsWith("Arrow")) neighbour(button, event.key)?.focus();
  else return;
  event.preventDefault();
});

find.addEventListener("input", (event) => {
  find.setCustomValidity("");
  const how = event instanceof InputEvent ? event.inputType : "";
  const picked = !how || how === "insertReplacementText";
  if (picked) search();
});
close.addEventListener("click", shut);
// A link within the page leaves the trace open.
addEventListener("popstate", () => (addressed() || !location.hash) && show(addressed()));

start();
const first = page.entry && placeOf(page.entry);
if (first) reveal(first);
