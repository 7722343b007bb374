// Keeps the page in step with the project's files.

const problems = document.getElementById("problems");
const STOPPED = "The preview has stopped. Run calcgen preview again, and this page follows.";
let version = null;
let figures = {};

page.ranks = async (step) => (await fetch(`/ranks?${encodeURIComponent(step)}`)).json();

// What is at the top of the window, and how to find it again when it has been replaced.
function landmarks() {
  const parts = content.querySelectorAll("[data-defines], [data-given], [data-step], [id^=section], h2");
  return [...parts]
    .map((element) => ({ element, top: element.getBoundingClientRect().top }))
    .filter(({ top }) => top >= 0 && top < innerHeight)
    .map(({ element, top }) => {
      const [name, value] = Object.entries(element.dataset)[0] ?? [];
      return { top, again: () => (name ? marked(name, value) : document.getElementById(element.id)) };
    });
}

function replace(html) {
  const marks = scrollY > 0 ? landmarks() : [];
  const kept = Map.groupBy(content.children, (child) => asSent.get(child));
  const children = [...make("template", { innerHTML: html }).content.children].map((child) => {
    asSent.set(child, child.outerHTML);
    return kept.get(asSent.get(child))?.shift() ?? child;
  });
  for (const stale of [...kept.values()].flat()) stale.remove();
  children.forEach((child, place) => {
    if (content.children[place] !== child) content.insertBefore(child, content.children[place] ?? null);
  });
  draw(null);
  start();
  const mark = marks.find(({ again }) => again());
  if (mark) scrollBy(0, mark.again().getBoundingClientRect().top - mark.top);
}

// Until the new figures come, the old ones hold their places, and are greyed.
function draw(fresh) {
  figures = fresh ?? figures;
  for (const place of content.querySelectorAll("[data-figure]")) {
    const svg = figures[place.dataset.figure] ?? "";
    if (place.drawn !== svg) place.innerHTML = place.drawn = svg;
    place.classList.toggle("outdated", !fresh);
  }
}

function report(texts, lead) {
  const blocks = texts.map((text) => {
    const [first, ...rest] = text.split("\n");
    return make("pre", {}, make("b", {}, first), rest.map((line) => `\n${line}`));
  });
  problems.replaceChildren(make("p", { className: "name" }, lead), ...blocks);
  problems.hidden = !lead;
  document.body.classList.toggle("stale", Boolean(lead));
}

const events = new EventSource("/events");
events.onmessage = ({ data }) => {
  const state = JSON.parse(data);
  const isNew = state.version !== version;
  version = state.version;
  if (state.content && isNew) replace(state.content);
  if (state.figures) draw(state.figures);
  const lead = state.content ? "Not computed. The page shows the last good result." : "Not computed.";
  report(state.problems, state.problems.length > 0 && lead);
};
events.onerror = () => report([], STOPPED);
