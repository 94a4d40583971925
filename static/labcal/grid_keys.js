// Keys and pasting, as in a spreadsheet. Nothing here waits: a meter's next digit is already on its way.

import { cellAt, columns, editable, form, isCell, mostRows, placeOf, reach, say } from "./grid_cells.js";

let inPlace = false; // left and right move the caret, not the cursor
let byEnter = false; // a meter moves on by Enter, and sees nothing of the cell it comes to

function beside(row, column, step) {
  for (let at = column + step; at >= 0 && at < columns.length; at += step) {
    if (cellAt(row, at)) return cellAt(row, at);
  }
  return null;
}

function destination(input, { key, shiftKey }) {
  const { row, column } = placeOf(input);
  if (key === "ArrowUp" || (key === "Enter" && shiftKey)) return cellAt(row - 1, column);
  if (key === "ArrowLeft" || key === "ArrowRight") return beside(row, column, key === "ArrowLeft" ? -1 : 1);
  if (!editable || !columns[column].repeats || !input.value.trim()) return cellAt(row + 1, column);
  if (row === mostRows) say(form.dataset.full);
  return reach(row + 1, column);
}

function paste(input, text, enter) {
  const block = text.replace(/(\r\n|\r|\n)+$/, "").split(/\r\n|\r|\n/).map((line) => line.split("\t"));
  const { row, column } = placeOf(input);
  const cells = block.flatMap((texts, down) => texts.map((each, across) => [row + down, column + across, each.trim()]));
  if (cells.some(([down, across, each]) => each && (across >= columns.length || down > mostRows))) {
    return say(form.dataset.tooLarge);
  }
  const found = cells.map(([down, across, each]) => [each ? reach(down, across) : cellAt(down, across), each]);
  enter(found.filter(([cell]) => cell));
  input.select();
}

export function listenToKeys({ commit, enter, revert, visit }) {
  form.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (!isCell(target) || event.isComposing || event.altKey) return;
    const sideways = key === "ArrowLeft" || key === "ArrowRight";
    const modified = event.shiftKey || event.ctrlKey || event.metaKey;
    if (key === "F2") {
      inPlace = true;
      target.setSelectionRange(target.value.length, target.value.length);
    } else if (key === "Home" || key === "End") {
      inPlace = true;
    } else if (key === "Escape") {
      revert();
      inPlace = false;
      target.select();
    } else if (["Enter", "ArrowUp", "ArrowDown"].includes(key) || (sideways && !inPlace && !modified)) {
      event.preventDefault();
      commit();
      inPlace = false;
      const next = destination(target, event) ?? target;
      byEnter = key === "Enter";
      next.focus();
      byEnter = false;
      next.select();
    }
  });

  let pressedCurrent = false;
  form.addEventListener("pointerdown", ({ target }) => (pressedCurrent = target === document.activeElement));
  form.addEventListener("click", ({ target }) => {
    if (!isCell(target)) return;
    visit(target);
    inPlace = pressedCurrent;
    if (!inPlace) target.select();
  });

  // Coming back from another window is no move: half a number must not be selected and typed over.
  let current = null;
  form.addEventListener("focusin", ({ target }) => {
    if (target === current || !isCell(target)) return;
    current = target;
    if (!byEnter) visit(target);
    inPlace = false;
    target.select();
  });
  form.addEventListener("focusout", ({ target }) => {
    if (target === document.activeElement) return;
    current = null;
    commit();
  });

  form.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (!editable || !isCell(event.target) || !text || (inPlace && !/[\t\r\n]/.test(text))) return;
    event.preventDefault();
    say("");
    paste(event.target, text, enter);
  });
}
