// Makes the page's values into buttons, for the mouse and the keyboard.
// The traced entry is in the address, so that Back works and a trace can be pointed at.

const [content, trace, guide, find, close] = ["content", "trace", "guide", "find", "close"].map(
  (id) => document.getElementById(id),
);
const PREFIX = "#trace=";
const LINES = ".equation, .check, tr, .numbered, .prose, #trace p, .assumed";

const page = {
  graph: null,
  entry: null,
  opener: null,
  // Gives the rankings of a step's results, among others. A preview asks its server.
  ranks: async () => JSON.parse(document.getElementById("ranks").textContent),
};

// Each line is one stop for Tab. The arrows reach the other values.
function enable(root) {
  let line = null;
  for (const element of root.querySelectorAll("[data-name]")) {
    const entry = page.graph.entryOf(element);
    if (!entry) continue;
    const own = element.closest(LINES);
    element.setAttribute("role", "button");
    element.setAttribute("tabindex", own === line ? -1 : 0);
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

async function fillRanks(entry, ranks) {
  try {
    const ranking = (await page.ranks(entry.step)).find((each) => each.key === entry.key);
    ranks.replaceChildren(...sensitivity(entry, ranking, page.graph));
    enable(ranks);
  } catch {
    ranks.replaceChildren(aside("The ranking could not be worked out."));
  }
}

function show(key) {
  const entry = (page.entry = page.graph.entries.get(key) ?? null);
  const ranks = make("div", {}, aside("Working it out…"));
  trace.replaceChildren(...(entry ? traceOf(entry, page.graph, ranks) : []));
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

function open(entry, opener) {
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

// Called again whenever a preview has changed the content.
function start() {
  const data = document.getElementById("graph");
  if (!data) return;
  const key = page.entry?.key ?? addressed();
  page.graph = new Graph(JSON.parse(data.textContent));
  document.title = content.querySelector("header").dataset.title;
  const values = [...page.graph.entries.values()].filter((entry) => entry.kind !== "case");
  document.getElementById("names").replaceChildren(
    ...values.map((entry) => make("option", { value: entry.key, label: entry.label ?? "" })),
  );
  document.getElementById("contents").replaceChildren(
    ...[...content.querySelectorAll(":scope > h2, :scope > h3")].map((head) =>
      make("a", { href: `#${head.id}`, className: head.localName }, head.textContent),
    ),
  );
  enable(content);
  const scrolled = trace.scrollTop;
  show(key);
  trace.scrollTop = scrolled;
}

// A cell stands for its column.
function buttonAt(target) {
  const cell = target.closest(".numbers td");
  const head = cell?.closest("table").tHead.rows[0].cells[cell.cellIndex];
  return head?.querySelector("[role=button]") ?? target.closest("[role=button]");
}

function neighbour(button, key) {
  const all = [...(trace.contains(button) ? trace : content).querySelectorAll("[role=button]")];
  const place = all.indexOf(button);
  const ahead = key === "ArrowRight" || key === "ArrowDown" ? all.slice(place + 1) : all.slice(0, place).reverse();
  if (key === "ArrowLeft" || key === "ArrowRight") return ahead[0];
  return ahead.find((other) => other.tabIndex === 0 && other.closest(LINES) !== button.closest(LINES));
}

function search() {
  const words = find.value.trim().toLowerCase();
  const entries = [...(page.graph?.entries.values() ?? [])];
  const entry =
    page.graph?.entries.get(find.value.trim()) ??
    entries.find((each) => each.key.toLowerCase() === words) ??
    entries.find((each) => `${each.key} ${each.label ?? ""}`.toLowerCase().includes(words));
  if (!words) return;
  find.setCustomValidity(entry ? "" : "No value has that name or label.");
  if (!find.reportValidity()) return;
  find.value = "";
  const place = placeOf(entry);
  if (place) reveal(place);
  open(entry, place?.querySelector("[role=button]") ?? find);
}

document.addEventListener("click", (event) => {
  const button = buttonAt(event.target);
  if (button) open(page.graph.entryOf(button), button);
});

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.altKey || event.metaKey) return;
  const button = event.target.closest("[role=button]");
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
  const picked = !event.inputType || event.inputType === "insertReplacementText";
  if (picked) search();
});
close.addEventListener("click", shut);
// A link within the page leaves the trace open.
addEventListener("popstate", () => page.graph && (addressed() || !location.hash) && show(addressed()));

// A preview must see the content as it was sent.
const asSent = new WeakMap([...content.children].map((child) => [child, child.outerHTML]));
start();
const first = page.entry && placeOf(page.entry);
if (first) reveal(first);
