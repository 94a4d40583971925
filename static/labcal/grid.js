// The bench's grid: what is typed becomes an entry in the store, and each cell shows what became of it.

import { allCells, cellNamed, columns, editable, form, isCell, nameOf, placeOf, reach, setState, setText, storedIn } from "./grid_cells.js";
import "./grid_history.js";
import { listenToKeys } from "./grid_keys.js";
import { flush, outbox } from "./grid_outbox.js";
import { announce, changes, entries, isBeingTyped, newName, nextOrder, put, remove, thisTab } from "./grid_store.js";
import { reasonFor } from "./grid_waiting.js";

const point = Number(form.dataset.point);
const page = form.getAttribute("action");
const status = form.querySelector("[data-status]");
let { flags, hints } = JSON.parse(document.getElementById("grid-notes").textContent);
let typing = null; // { input, operation } while a cell holds text that is not yet entered
let marked = new Set(); // the cells to look at again in the next painting
const swapped = {};
// Cells that a colleague changed in the cursor's way, each with what it showed before. Until the person
// goes to one on purpose, typing in it is a conflict: a meter must not run over a colleague's readings.
const unseen = new Map();

const nameIn = (entry) => `${entry.row}:${entry.column}`;
const isHere = (entry) => entry.url === form.dataset.url && entry.point === point;
const shownIn = (input) => ({ was: storedIn(input).value, wasLeftOut: input.closest("td").matches(".left-out") });

function byCell(all) {
  const found = new Map();
  for (const entry of all.filter(isHere)) found.set(nameIn(entry), [...(found.get(nameIn(entry)) ?? []), entry]);
  return found;
}

function entryFor(input, earlier, order) {
  const { row, column } = placeOf(input);
  // What the person saw when they began, whatever the page has learnt since.
  const { was, wasLeftOut } = earlier.at(-1) ?? unseen.get(nameOf(input)) ?? shownIn(input);
  return {
    operation: newName(),
    order,
    state: "waiting",
    point,
    column: columns[column].name,
    row,
    text: input.value.trim(),
    was,
    wasLeftOut,
    url: form.dataset.url,
    submit: form.dataset.submit,
    page,
    label: `${form.dataset.place}, ${columns[column].label} [${row}]`,
  };
}

function paint() {
  const here = byCell(entries());
  const special = new Set([...here.keys(), ...Object.keys(flags), ...Object.keys(hints)]);
  for (const name of new Set([...marked, ...special])) {
    const input = cellNamed(name, here.has(name) ? reach : undefined);
    if (!input) continue;
    const entry = here.get(name)?.at(-1);
    const stored = storedIn(input).value;
    if (input !== typing?.input) setText(input, entry ? entry.text : stored);
    if (entry && entry.state !== "waiting" && !isBeingTyped(entry)) setState(input, "held", reasonFor(entry));
    else if (entry) setState(input, "unsaved", "");
    else if (!stored) setState(input, "", hints[name] ?? "");
    else setState(input, flags[name] ? "flagged" : "saved", flags[name] ?? "");
  }
  marked = special;
  const text = here.size ? `${form.dataset.unsaved}: ${here.size}` : form.dataset.allSaved;
  if (status && status.textContent !== text) status.textContent = text;
}

// Kept at every keystroke, since a tab can close without warning.
function keepDraft(input) {
  if (typing && typing.input !== input) commit();
  const all = entries();
  const entry = entryFor(input, byCell(all).get(nameOf(input)) ?? [], nextOrder(all));
  typing ??= { input, operation: entry.operation };
  put({ ...entry, operation: typing.operation, state: "draft", tab: thisTab });
  marked.add(nameOf(input));
  setState(input, "unsaved", "");
}

// Takes pairs of a cell and its new text.
function enter(texts) {
  const all = entries();
  const here = byCell(all);
  let order = nextOrder(all);
  for (const [input, text] of texts) {
    const earlier = here.get(nameOf(input)) ?? [];
    input.value = text;
    // Also the text that the cell showed: only the server knows whether it still holds that.
    put(entryFor(input, earlier, order++));
    // Only now, so that there is no moment at which the browser holds neither.
    for (const replaced of earlier) if (replaced.state !== "waiting") remove(replaced);
    if (input === typing?.input) typing = null;
    marked.add(nameOf(input));
  }
  announce();
  flush();
}

function commit() {
  if (typing) enter([[typing.input, typing.input.value]]);
}

function revert() {
  if (typing) remove(typing);
  typing = null;
  announce();
}

function swap(id, html) {
  const part = document.getElementById(id);
  // A part that holds the cursor is in use; the next answer brings it up to date.
  if (!part || swapped[id] === html || part.contains(document.activeElement.closest("form"))) return;
  const focused = part.contains(document.activeElement) && document.activeElement.getAttribute("href");
  const wasOpen = part.querySelector("details")?.open;
  part.innerHTML = swapped[id] = html;
  if (wasOpen) part.querySelector("details")?.setAttribute("open", "");
  if (focused) part.querySelector(`[href="${CSS.escape(focused)}"]`)?.focus();
  window.htmx?.process(part);
}

// A link that is replaced between press and release is never clicked, and the press is what saves the cell.
let pressed = false;
let postponed = null;
function swapAll(fragments) {
  postponed = pressed ? fragments : null;
  if (!pressed) for (const [id, html] of Object.entries(fragments)) swap(id, html);
}
document.addEventListener("pointerdown", () => (pressed = true));
for (const name of ["pointerup", "pointercancel", "keydown"]) {
  document.addEventListener(name, () => {
    pressed = false;
    if (postponed) setTimeout(() => postponed && swapAll(postponed), 100);
  });
}

// Colleagues' changes. Painting leaves alone a cell that is being typed in or has an entry waiting.
function bringIn(texts, leftOut) {
  for (const name of Object.keys(texts)) cellNamed(name, reach);
  for (const input of allCells()) {
    const name = nameOf(input);
    const shown = shownIn(input);
    const text = texts[name] ?? "";
    if (text === shown.was && leftOut.has(name) === shown.wasLeftOut) continue;
    const isInTheWay = !shown.was || (input === document.activeElement && text !== shown.was);
    if (isInTheWay && !unseen.has(name)) unseen.set(name, shown);
    storedIn(input).value = text;
    input.closest("td").classList.toggle("left-out", leftOut.has(name));
    marked.add(name);
  }
}

changes.addEventListener("change", paint);
changes.addEventListener("answered", ({ detail }) => {
  for (const { entry, outcome } of detail) {
    // A refusal says nothing sure about what the cell holds.
    const input = isHere(entry) && outcome.state !== "refused" && cellNamed(nameIn(entry), reach);
    if (!input) continue;
    storedIn(input).value = outcome.stored;
    unseen.delete(nameIn(entry));
    marked.add(nameIn(entry));
  }
});
changes.addEventListener("figures", ({ detail }) => {
  ({ flags, hints } = detail);
  swapAll(detail.fragments);
  bringIn(detail.cells, new Set(detail.left_out));
});

form.addEventListener("input", ({ target }) => isCell(target) && keepDraft(target));
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  commit();
  await flush();
  const next = event.submitter?.dataset.next;
  if (next && !entries().some(isHere)) location.assign(next);
  else if (!typing) form.querySelector("[aria-invalid]")?.focus();
});

// Text that was in a cell before this script ran: typed early, or sent back by the plain form.
for (const input of allCells().filter((each) => each.value !== storedIn(each).value)) {
  const fault = input.closest("td").querySelector(".errorlist")?.textContent;
  const entry = entryFor(input, [], nextOrder(entries()));
  if (fault) put({ ...entry, state: "refused", fault });
  else if (input === document.activeElement) keepDraft(input);
  else put(entry);
}

delete form.dataset.guard; // the store keeps what is typed from here on
outbox.shown = { url: form.dataset.url, point };
listenToKeys({ commit, enter, revert, visit: (input) => unseen.delete(nameOf(input)) });
announce();
if (editable && !typing) form.querySelector("[aria-invalid]")?.focus();
flush();
