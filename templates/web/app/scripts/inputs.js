// The inputs' fields. What is typed is tried at once, and Enter saves it.

import { all, fill, make, one, within } from "../../dom.js";
import { ask, inTurn } from "./server.js";
import { paint, tell } from "./view.js";

/** @import { Reply } from "./server.js" */

const NOT_SAVED = "<p><b>Not saved.</b> The page still shows the results of the saved value.</p>";
const trial = one("#trial");
/** What each field showed when the typing began. @type {WeakMap<HTMLInputElement, string>} */
const began = new WeakMap();
let [trying, asked] = [0, 0];

/** @param {EventTarget | null} target */
function givenAt(target) {
  return /** @type {HTMLInputElement | null} */ (within(target, "input.given"));
}

export function unsaved() {
  const fields = /** @type {HTMLInputElement[]} */ (all("input.given"));
  return fields.filter((field) => field.value !== field.defaultValue);
}

/** @param {HTMLInputElement[]} fields */
function valuesOf(fields) {
  const each = fields.map((field) => [field.name, began.get(field) ?? field.defaultValue, field.value]);
  return { values: JSON.stringify(each) };
}

/** @param {HTMLInputElement | undefined} field @param {Reply["problems"]} problems */
function showUnder(field, problems = []) {
  for (const old of all(".given-problems")) old.remove();
  for (const other of all("input.given[aria-invalid]")) other.removeAttribute("aria-invalid");
  if (!field || problems.length === 0) return;
  const innerHTML = problems.map((problem) => problem.html).join("") + NOT_SAVED;
  const cell = make("td", { colSpan: 4 }, make("div", { role: "alert", innerHTML }));
  field.closest("tr")?.after(make("tr", { className: "given-problems" }, cell));
  field.setAttribute("aria-invalid", "true");
}

/** @param {HTMLInputElement} [field] The one that was last typed in. */
function tryLater(field) {
  const fields = unsaved();
  clearTimeout(trying);
  asked += 1;
  for (const each of /** @type {HTMLInputElement[]} */ (all("input.given"))) {
    each.classList.toggle("tried", fields.includes(each));
    if (!fields.includes(each)) began.delete(each);
    else if (!began.has(each)) began.set(each, each.defaultValue);
  }
  if (fields.length === 0) {
    fill(trial);
    showUnder(undefined);
    return;
  }
  const own = asked;
  trial.classList.add("outdated");
  trying = setTimeout(async () => {
    const reply = await ask("try_values", valuesOf(fields));
    if (own !== asked) return;
    trial.innerHTML = reply.trial ?? "";
    trial.classList.remove("outdated");
    showUnder(field ?? fields[0], reply.problems);
  }, 400);
}

/** @param {HTMLInputElement[]} fields */
function save(fields) {
  const typed = fields.map((field) => field.value);
  clearTimeout(trying);
  asked += 1;
  inTurn(async () => {
    const each = fields.map((field, n) => [field.name, began.get(field) ?? field.defaultValue, typed[n]]);
    const reply = await ask("set_values", { values: JSON.stringify(each) });
    fields.forEach((field, n) => {
      began.delete(field);
      if (reply.done) field.defaultValue = typed[n] ?? "";
    });
    if (reply.view) paint(reply.view);
    if (reply.told) tell(reply.told);
    if (!reply.problems) return tryLater();
    clearTimeout(trying);
    fill(trial);
    showUnder(fields[0], reply.problems);
  }, "Computing");
}

/** @param {HTMLInputElement[]} fields */
function discard(fields) {
  for (const field of fields) field.value = field.defaultValue;
  tryLater();
}

document.addEventListener("input", ({ target }) => {
  const field = givenAt(target);
  if (field) tryLater(field);
});

document.addEventListener("keydown", (event) => {
  const field = givenAt(event.target);
  if (!field || event.isComposing) return;
  const fields = all("input.given");
  if (event.key === "Enter" && unsaved().includes(field)) save([field]);
  else if (event.key === "Escape") discard([field]);
  else if (event.key === "ArrowDown") fields[fields.indexOf(field) + 1]?.focus();
  else if (event.key === "ArrowUp") fields[fields.indexOf(field) - 1]?.focus();
  else return;
  event.preventDefault();
});

document.addEventListener("click", ({ target }) => {
  const choice = within(target, "[data-trial]")?.dataset.trial;
  const fields = unsaved();
  if (!choice) return;
  fields[0]?.focus({ preventScroll: true });
  (choice === "save" ? save : discard)(fields);
});

// A trial is against the saved values, so it is made again when those have changed.
document.addEventListener("painted", () => tryLater());
