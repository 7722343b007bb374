// The trace of one entry. Text goes in as text: only a symbol is markup, which calcgen escaped.

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat(2).filter(Boolean));
  return element;
}

function marked(attribute, value) {
  return document.querySelector(`#content [data-${attribute}="${CSS.escape(value)}"]`);
}

// A copy of a part of the page, whose ids stay with the original.
function copied(element) {
  const copy = element.cloneNode(true);
  for (const part of [copy, ...copy.querySelectorAll("[id]")]) part.removeAttribute("id");
  return copy;
}

function nameOf(entry) {
  return make("span", entry.symbol ? { innerHTML: entry.symbol } : { textContent: entry.title });
}

function link(entry) {
  const name = nameOf(entry);
  name.dataset.name = entry.key;
  return name;
}

function links(keys, graph) {
  return keys.map((key, place) => [place ? ", " : "", link(graph.entries.get(key))]);
}

function figure(entry) {
  return make(entry.failed ? "b" : "span", { className: entry.failed ? "fail" : "" }, entry.text);
}

function part(title, ...children) {
  return children.flat().some(Boolean) && make("section", {}, make("h3", {}, title), ...children);
}

function aside(...children) {
  return make("p", { className: "aside" }, ...children);
}

function cited(anchor) {
  return document.getElementById(anchor).querySelector(".cited");
}

function sourceLink([text, anchor]) {
  return make("a", { href: `#${anchor}`, title: cited(anchor).textContent.trim() }, text);
}

function listing(entries, last = () => "") {
  const rows = entries.map((entry) =>
    make(
      "tr",
      {},
      make("td", {}, link(entry)),
      make("td", {}, entry.label, make("div", { className: "aside" }, last(entry))),
      make("td", { className: "figure" }, figure(entry)),
    ),
  );
  return rows.length > 0 && make("table", { className: "list" }, rows);
}

// Where the page defines an entry.
function placeOf(entry) {
  if (entry.anchor) return document.getElementById(entry.anchor);
  const head = document.querySelector(`#content th [data-name="${CSS.escape(entry.key)}"]`);
  return (
    marked("defines", entry.workedAs ?? entry.key) ??
    marked("given", entry.key) ??
    head?.closest("figure") ??
    marked("step", entry.step ?? "")
  );
}

function heading(entry) {
  const place = placeOf(entry);
  const show = make("button", { type: "button", onclick: () => reveal(place) }, "Show in the page");
  const facts = [entry.exact && `Unrounded: ${entry.exact}`, entry.line].filter(Boolean);
  return make(
    "header",
    {},
    make("h2", {}, nameOf(entry), entry.text && [entry.symbol && !entry.column ? " = " : ": ", figure(entry)]),
    make("p", {}, entry.label),
    entry.case && make("p", {}, `In the case ${entry.case} of step ${entry.step}.`),
    entry.change && make("p", {}, make("mark", {}, entry.change)),
    aside(place && show, facts.join(" · ")),
  );
}

function reveal(place) {
  place.scrollIntoView({ block: place.offsetHeight > innerHeight / 2 ? "start" : "center" });
  place.animate({ backgroundColor: ["#cfe0f5", "transparent"] }, 1500);
  place.querySelector("[role=button]")?.focus({ preventScroll: true });
}

function working(entry) {
  if (entry.anchor) return copied(cited(entry.anchor));
  const equation = marked("defines", entry.workedAs ?? entry.key);
  const balance = entry.balance && marked("balance", entry.balance);
  const proof = balance && [aside("It is the value at which"), copied(balance)];
  if (equation) return part(entry.kind === "check" ? "Criterion" : "Equation", copied(equation), proof);
  return entry.kind === "result" && aside(`Step ${entry.step} gives it, and prints no equation for it alone.`);
}

function source(entry) {
  if (entry.source) return part("Source", aside(sourceLink(entry.source)), copied(cited(entry.source[1])));
  return ["input", "data"].includes(entry.kind) && part("Source", aside("None is given."));
}

function doubts(entries) {
  const count = entries.filter((e) => e.unverified).length + entries.flatMap((e) => e.doubts ?? []).length;
  const what = count > 1 ? `${count} unverified assumptions` : "an unverified assumption";
  return count > 0 && make("p", { className: "flag" }, `It rests on ${what}.`);
}

function effectRow(effect, graph) {
  const bar = make("span", { className: effect.bar < 0 ? "bar down" : "bar" });
  bar.style.width = `${50 * Math.abs(effect.bar)}%`;
  const given = graph.entries.get(effect.given);
  return make(
    "tr",
    { title: given.label ?? "" },
    make("td", {}, link(given), make("div", { className: "aside" }, effect.by)),
    make("td", { className: "chart" }, bar),
    make("td", { className: "figure" }, effect.share),
    make("td", { className: "figure aside" }, effect.change, effect.row && ` in row ${effect.row}`),
  );
}

function sensitivity(entry, ranking, graph) {
  const rows = ranking.moved.map((effect) => effectRow(effect, graph));
  const found = [
    rows.length > 0 && make("table", { className: "list ranking" }, rows),
    ranking.more > 0 && aside(`${ranking.more} more inputs move it by less.`),
    rows.length > 0 && entry.column && aside("The row that moves most, as a share of the column’s largest value."),
    rows.length > 0 && ranking.absolute && aside("Percentages are of the absolute temperature."),
    ranking.unmoved.length > 0 && aside(entry.column ? "No effect: " : "No effect, up or down: ", links(ranking.unmoved, graph), "."),
    ...ranking.unknown.map(([reason, keys]) => aside("Not ranked: ", links(keys, graph), `. ${reason}`)),
  ].filter(Boolean);
  const lead = found.length > 0 ? found : [aside("It rests on no input.")];
  return [...lead, aside("Numbers that are typed within a step are not ranked.")];
}

function assumed(entry) {
  return make("div", { className: "assumed" }, link(entry), copied(cited(entry.anchor)));
}

function followers(entry, graph) {
  const shown = (other) => other.kind !== "case" || entry.kind === "case";
  const all = graph.dependents(entry).filter(shown);
  const direct = new Set(graph.users.get(entry.key));
  if (all.length === 0) return aside("Nothing.");
  return listing(all, (other) => !direct.has(other.key) && "indirectly");
}

// `ranks` is an empty element, which the caller fills once the ranking is known.
function traceOf(entry, graph, ranks) {
  const behind = graph.restsOn(entry);
  const of = (...kinds) => behind.filter((other) => kinds.includes(other.kind));
  const elsewhere = [entry, ...behind].flatMap((other) => other.doubts ?? []);
  return [
    heading(entry),
    entry.kind !== "assumption" && doubts([entry, ...behind]),
    working(entry),
    source(entry),
    entry.kind === "result" && part("Effect of +1 % in each input", ranks),
    part("Rests on these inputs", listing(of("input", "data"), (e) => (e.source ? sourceLink(e.source) : "no source given"))),
    part("Rests on these assumptions", of("assumption").map(assumed), elsewhere.map((text) => aside(make("b", { className: "fail" }, "UNVERIFIED"), ` in ${text}`))),
    part("By way of", listing(of("result", "case"))),
    entry.kind !== "check" && part(entry.case ? "What depends on it in this case" : "What depends on it", followers(entry, graph)),
  ].filter(Boolean);
}
