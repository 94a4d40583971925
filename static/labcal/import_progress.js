// While the page waits for a long import or dry run, it asks the server how far that has come.

const PAUSE_MS = 500;
const form = document.querySelector("[data-progress]");
const notice = document.getElementById("progress");
let timer;

async function ask() {
  if (notice.hidden) {
    notice.hidden = false;
    notice.scrollIntoView({ block: "nearest" });
  }
  try {
    const { step, done, total } = await (await fetch(form.dataset.progress)).json();
    if (step) {
      notice.querySelector("span").textContent = step;
      Object.assign(notice.querySelector("progress"), { max: total, value: done });
    }
  } catch {
    // The import goes on without its progress.
  }
  timer = setTimeout(ask, PAUSE_MS);
}

form.addEventListener("submit", ({ submitter }) => {
  clearTimeout(timer);
  // A download leaves the page open, so nothing would end the asking.
  if (submitter?.name !== "download") timer = setTimeout(ask, PAUSE_MS);
});
window.addEventListener("pagehide", () => {
  clearTimeout(timer);
  notice.hidden = true;
});
