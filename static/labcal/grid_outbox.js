// Sends waiting entries, oldest first. Two tabs may send the same one: the server saves it once.

import { announce, cellOf, changes, entries, put, remove, words } from "./grid_store.js";

const BATCH = 200;
const RETRY_MS = 3000;
const PATIENCE_MS = 20000;
const TRIES = 3;
const otherTabs = new BroadcastChannel(`labcal:saved:${words.user}`);

// `trouble` is "", "offline" or "signIn". `shown` is the grid's { url, point }, if the page has one.
export const outbox = { trouble: "", shown: null };
let running = null;
let timer;
let failures = 0;
let figuresAreStale = false;

// From the cookie, since signing in again changes it.
export const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
const tell = (name, detail) => changes.dispatchEvent(new CustomEvent(name, { detail }));

function nextBatch() {
  const waiting = entries().filter((entry) => entry.state === "waiting");
  const cells = new Set();
  const batch = [];
  // After a failure they go singly, to find the one that causes it.
  for (const entry of waiting.slice(0, failures ? 1 : BATCH)) {
    // A second entry for a cell must first learn what the first one wrote.
    if (entry.url !== waiting[0].url || cells.has(cellOf(entry))) break;
    cells.add(cellOf(entry));
    batch.push(entry);
  }
  return batch;
}

function settle(batch, outcomes) {
  const all = entries();
  const answered = batch.map((entry, index) => ({ entry, outcome: outcomes[index] }));
  // Cells learn what is stored before their entries go, so that none shows its old text in between.
  if (answered.length) otherTabs.postMessage(answered);
  tell("answered", answered);
  for (const { entry, outcome } of answered) {
    const inCell = all.filter((other) => cellOf(other) === cellOf(entry));
    const position = inCell.findIndex((other) => other.operation === entry.operation);
    if (position < 0) continue; // another tab has dealt with it
    const later = inCell.slice(position + 1);
    if (outcome.state === "saved") {
      for (const other of later) if (other.was === entry.was) put({ ...other, was: outcome.text });
      remove(entry);
    } else if (later.some((other) => other.state !== "draft")) {
      remove(entry); // it has been typed anew
    } else {
      put({ ...entry, state: outcome.state, fault: outcome.fault, theirs: outcome.stored, by: outcome.by });
    }
  }
}

function post(url, batch) {
  return fetch(url, {
    method: "POST",
    redirect: "manual",
    signal: AbortSignal.timeout(PATIENCE_MS),
    headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken() },
    body: JSON.stringify({
      user: Number(words.user),
      point: url === outbox.shown?.url ? outbox.shown.point : null,
      entries: batch.map(({ operation, point, column, row, text, was, wasLeftOut }) => ({ operation, point, column, row, text, was, was_left_out: wasLeftOut })),
    }),
  });
}

// Answers with the trouble, if there is any.
async function send(url, batch) {
  let response, reply;
  try {
    response = await post(url, batch);
    if (response.headers.get("Content-Type")?.includes("json")) reply = await response.json();
  } catch {
    return "offline";
  }
  const { status } = response;
  if (response.type === "opaqueredirect" || status === 401 || (status === 403 && !reply)) return "signIn";
  if (response.ok && reply?.entries?.length === batch.length) {
    settle(batch, reply.entries);
    if (reply.fragments) tell("figures", reply);
  } else if ([403, 404].includes(status) || ([400, 413, 500].includes(status) && ++failures > TRIES)) {
    // Set aside in plain view, so that one entry cannot keep all the later ones from being saved.
    settle(batch, batch.map(() => ({ state: "refused", fault: reply?.fault ?? words.failed })));
  } else {
    return "offline";
  }
  failures = 0;
  return "";
}

async function drain() {
  clearTimeout(timer);
  for (;;) {
    const batch = nextBatch();
    if (!batch.length && !figuresAreStale) {
      outbox.trouble = "";
      break;
    }
    if (!batch.length) figuresAreStale = false;
    outbox.trouble = await send(batch[0]?.url ?? outbox.shown.url, batch);
    if (outbox.trouble) break;
    announce();
  }
  announce();
}

export function flush() {
  running ??= drain().finally(() => {
    running = null;
    // Also with nothing waiting here: another tab may close before it has sent its own.
    timer = setTimeout(flush, RETRY_MS);
  });
  return running;
}

otherTabs.addEventListener("message", ({ data }) => {
  tell("answered", data);
  announce();
  if (data.some(({ entry }) => entry.url === outbox.shown?.url)) {
    figuresAreStale = true;
    flush();
  }
});
window.addEventListener("online", flush);
window.addEventListener("focus", flush);
