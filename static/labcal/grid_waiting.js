// On every page: sends what waits, lists what needs a decision, and holds back a submission meanwhile.

import { csrfToken, flush, outbox } from "./grid_outbox.js";
import { announce, changes, entries, isAtRisk, isBeingTyped, newName, nextOrder, notice, put, remove, words } from "./grid_store.js";

const LISTED = 50;
const part = (name) => notice.querySelector(`[data-part="${name}"]`);
const held = (all) => all.filter((entry) => entry.state !== "waiting" && !isBeingTyped(entry));
let heldBack = ""; // the address of the submission that was stopped
let listed = "";

export function reasonFor(entry) {
  if (entry.state === "draft") return words.draft;
  // A conflict over the same text is with an exclusion, which the server has worded.
  if (entry.state !== "conflict" || entry.theirs === entry.was) return entry.fault;
  const values = { person: entry.by, text: entry.theirs };
  return (entry.theirs ? words.conflict : words.cleared).replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

function line(entry) {
  const item = notice.querySelector("template").content.firstElementChild.cloneNode(true);
  item.dataset.operation = entry.operation;
  Object.assign(item.querySelector("a"), { href: entry.page, textContent: entry.label });
  item.querySelector("strong").textContent = entry.text || words.empty;
  item.querySelector("span").textContent = reasonFor(entry);
  for (const button of item.querySelectorAll("button")) {
    if (!button.dataset.for.includes(entry.state)) button.remove();
  }
  return item;
}

function show() {
  const all = entries();
  const undecided = held(all);
  const waiting = all.filter((entry) => entry.state === "waiting").length;
  const shown = {
    offline: waiting && outbox.trouble === "offline",
    signIn: waiting && outbox.trouble === "signIn",
    count: waiting && outbox.trouble,
    atRisk: isAtRisk(),
    heldBack: all.some((entry) => entry.submit === heldBack),
    held: undecided.length,
    many: undecided.filter((entry) => entry.state === "refused").length > 1,
  };
  for (const [name, visible] of Object.entries(shown)) part(name).hidden = !visible;
  notice.hidden = !Object.values(shown).some(Boolean);
  const count = part("count").querySelector("strong");
  if (count.textContent !== String(waiting)) count.textContent = waiting;
  // Rebuilt only when it differs, or a button would vanish under the finger.
  const now = JSON.stringify(undecided.slice(0, LISTED));
  if (now !== listed) part("held").querySelector("ul").replaceChildren(...undecided.slice(0, LISTED).map(line));
  listed = now;
}

notice.addEventListener("click", ({ target }) => {
  const choice = target.dataset.choice;
  if (!choice || (target.dataset.confirm && !confirm(target.dataset.confirm))) return;
  const all = entries();
  const operation = target.closest("li")?.dataset.operation;
  let order = nextOrder(all);
  for (const entry of held(all).filter((each) => (operation ? each.operation === operation : each.state === "refused"))) {
    const seen = entry.state === "conflict" ? { was: entry.theirs, wasLeftOut: entry.wasLeftOut || entry.theirs === entry.was } : {};
    if (choice === "send") put({ ...entry, operation: newName(), order: order++, state: "waiting", ...seen });
    remove(entry);
  }
  announce();
  flush();
});

const isHeldBack = (path) => entries().some((entry) => entry.submit === path);

async function holdBack(event, path, goOn) {
  if (!isHeldBack(path)) return;
  event.preventDefault();
  await flush();
  heldBack = path;
  show();
  if (!isHeldBack(path)) goOn();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  if (link) holdBack(event, link.pathname, () => location.assign(link.href));
});
document.addEventListener("submit", (event) => {
  const form = event.target;
  // The page may have outlived the sign-in that it was loaded with.
  const token = form.querySelector("[name=csrfmiddlewaretoken]");
  if (token && csrfToken()) token.value = csrfToken();
  // If readings have only now been saved, the findings on screen are out of date: the person submits again.
  holdBack(event, new URL(form.getAttribute("action") ?? "", location.href).pathname, () => location.reload());
});

changes.addEventListener("change", show);
show();
// The grid starts the sending itself, once it can hear the answers.
if (!document.querySelector("[data-grid]")) flush();
