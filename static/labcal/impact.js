// Fetches an impact study part by part, then orders and pages it. Every figure arrives as rounded text.

const PAGE_SIZE = 100;
const FIGURES = ["old", "new", "shift", "U", "lower", "upper"];
const BADGES = { leaves: "failed", enters: "reason", unknown: "reason" };
const byId = (id) => document.getElementById(id);
const study = byId("impact");

const worstFirst = (a, b) => b.severity[0] - a.severity[0] || b.severity[1] - a.severity[1];
const byCustomer = (a, b) =>
  a.customer.localeCompare(b.customer) || a.customer_key.localeCompare(b.customer_key) || b.changed - a.changed;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const cell = (...children) => element("td", {}, ...children);
const aside = (text) => element("div", { className: "small muted" }, text);

function withParameter(address, name, value) {
  const url = new URL(address, location);
  url.searchParams.set(name, value);
  return url;
}

// Makes the cells of one column, padded unseen so that their decimal points line up.
function aligned(texts) {
  const whole = (text) => text.split(".")[0].length;
  const before = Math.max(...texts.map(whole));
  const after = Math.max(...texts.map((text) => text.length - whole(text)));
  return (text) => {
    const figure = element("span", { className: "figure" }, text.replace("-", "−"));
    const missing = after - text.length + whole(text);
    figure.dataset.before = "0".repeat(before - whole(text));
    figure.dataset.after = missing && !text.includes(".") ? ".".padEnd(missing, "0") : "0".repeat(missing);
    return element("td", { className: "number" }, figure);
  };
}

async function fetchRows() {
  const rows = [];
  for (let after = 0; after !== null; ) {
    const response = await fetch(withParameter(study.dataset.part, "after", after));
    if (!response.ok) throw new Error(response.statusText);
    const part = await response.json();
    for (const row of part.rows) rows.push(row);
    study.querySelector("progress").value += part.done;
    after = part.after;
  }
  return rows;
}

function showCustomers(rows) {
  const groups = new Map();
  for (const row of rows) {
    if (!groups.has(row.customer_key)) groups.set(row.customer_key, []);
    groups.get(row.customer_key).push(row);
  }
  const inState = (state) => (row) => row.state === state;
  const counted = [() => true, (row) => row.severity[1] > 1, ...["leaves", "enters", "unknown"].map(inState)];
  const lines = [...groups].map(([key, own]) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, own[0].customer),
      ...counted.map((test) => element("td", { className: "number" }, own.filter(test).length)),
      cell(element("a", { href: withParameter(study.dataset.export, "customer", key) }, study.dataset.exportLabel)),
    ),
  );
  byId("customers").replaceChildren(...lines);
}

function showPage(rows, start) {
  const page = rows.slice(start, start + PAGE_SIZE);
  const columns = Object.fromEntries([...FIGURES, "ratio"].map((key) => [key, aligned(page.map((row) => row[key]))]));
  const lines = page.map((row) =>
    element(
      "tr",
      {},
      cell(element("a", { href: row.url, className: "nowrap" }, row.record), aside(row.performed_on)),
      cell(row.customer, aside(row.instrument)),
      cell(row.point),
      ...FIGURES.map((key) => columns[key](row[key])),
      cell(row.unit),
      columns.ratio(row.ratio),
      cell(element("span", { className: `badge ${BADGES[row.state] ?? ""}` }, row.verdict), aside(row.judged_by), aside(row.note)),
    ),
  );
  byId("shifted").replaceChildren(...lines);
  const numbers = { first: start + 1, last: start + page.length, total: rows.length };
  byId("shown").textContent = byId("shown").dataset.text.replace(/\{(\w+)\}/g, (_, name) => numbers[name]);
  for (const [id, to] of [["previous", start - PAGE_SIZE], ["next", start + PAGE_SIZE]]) {
    byId(id).disabled = to < 0 || to >= rows.length;
    byId(id).onclick = () => showPage(rows, to);
  }
}

if (study) {
  try {
    const rows = await fetchRows();
    const show = () => {
      const ordered = [...rows].sort(byId("order").value === "worst" ? worstFirst : byCustomer);
      showCustomers(ordered);
      showPage(ordered, 0);
    };
    byId("order").addEventListener("change", show);
    show();
    byId("outcome").hidden = false;
  } catch {
    // Part of a study would pass for the whole, so none of it is shown.
    byId("failed").hidden = false;
  }
  byId("working").hidden = true;
}
