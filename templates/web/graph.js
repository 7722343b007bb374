// The values, checks and assumptions of the calculation, and what each rests on.

class Graph {
  constructor({ entries, cases }) {
    this.entries = new Map(entries.map((entry) => [entry.key, entry]));
    this.cases = new Map(cases.map(([key, names]) => [key, new Map(names)]));
    this.users = new Map(entries.map((entry) => [entry.key, []]));
    for (const entry of entries) {
      for (const key of entry.depends ?? []) this.users.get(key)?.push(entry.key);
    }
  }

  // Within a case, a name stands for that case's value.
  entryOf(element) {
    const name = element.dataset.name;
    const names = this.cases.get(element.closest("[data-case]")?.dataset.case);
    return this.entries.get(names?.get(name) ?? name);
  }

  restsOn(entry) {
    return this.reached(entry, (key) => this.entries.get(key)?.depends);
  }

  dependents(entry) {
    return this.reached(entry, (key) => this.users.get(key));
  }

  reached(entry, links) {
    const seen = new Set([entry.key]);
    for (const key of seen) for (const next of links(key) ?? []) seen.add(next);
    return [...this.entries.values()].filter((other) => other !== entry && seen.has(other.key));
  }
}
