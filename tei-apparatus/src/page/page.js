"use strict";
const byId = (id) => document.getElementById(id);
// `runs` is HTML that is already escaped. A cell is the number of a reading, or below 0 if unknown.
const { runs, columns, types, hasVariants } = JSON.parse(byId("data").textContent);
const GUESSED = -2;
const boxes = [...byId("witnesses").querySelectorAll("input")];
const main = byId("text");
let lastLink = null;

function element(name, text, attributes = {}) {
  const made = document.createElement(name);
  made.textContent = text;
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  return made;
}

const chosen = () => columns.filter((_, index) => boxes[index].checked);

function wantedEntries() {
  const type = byId("type").value;
  return types.map((own) => !type || own.includes(type));
}

function head({ label, caveats }) {
  const cell = element("div", "");
  cell.append(element("b", label, { dir: "auto" }));
  if (caveats.length) {
    const [details, list] = [element("details", ""), element("ul", "")];
    list.append(...caveats.map((caveat) => element("li", caveat)));
    details.append(element("summary", "Caveats"), list);
    cell.append(details);
  }
  return cell;
}

function showTexts() {
  const shown = chosen();
  main.style.setProperty("--columns", Math.max(shown.length, 1));
  main.classList.toggle("wide", shown.length > 1);
  byId("heads").hidden = !shown.length;
  byId("heads").firstChild.replaceChildren(...shown.map(head));
  for (const row of main.querySelectorAll("[data-row]")) {
    const html = ({ rows }) => (rows[row.dataset.row] ?? []).map((run) => runs[run]).join("");
    row.querySelector(".texts").innerHTML = shown.map((it) => `<div class="text">${html(it)}</div>`).join("");
  }
  markEntries();
}

function markEntries() {
  const [shown, wanted] = [chosen(), wantedEntries()];
  const known = (entry) => new Set(shown.map(({ cells }) => cells[entry]).filter((cell) => cell >= 0));
  const differs = wanted.map((isWanted, entry) => isWanted && known(entry).size > 1);
  for (const texts of main.querySelectorAll("[data-row] .texts")) {
    [...texts.children].forEach((text, column) => {
      for (const link of text.querySelectorAll("a")) {
        const entries = link.dataset.e.split(" ").map(Number).filter((entry) => wanted[entry]);
        link.classList.toggle("differs", entries.some((entry) => differs[entry]));
        link.classList.toggle("guessed", entries.some((entry) => shown[column].cells[entry] === GUESSED));
        if (entries.length) link.href = `#e${entries.at(-1) + 1}`;
        else link.removeAttribute("href");
      }
    });
  }
  const items = [...main.querySelectorAll(".apparatus li")];
  for (const item of items) item.hidden = !wanted[item.id.slice(1) - 1];
  const count = items.filter((item) => !item.hidden).length;
  const different = shown.length > 1 ? `; these texts differ at ${differs.filter(Boolean).length}` : "";
  byId("status").textContent = `${count} of ${items.length} entries${different}`;
}

function agreement(first, second, entries) {
  let [agreed, compared] = [0, 0];
  for (const entry of entries) {
    const [a, b] = [first.cells[entry], second.cells[entry]];
    if (a >= 0 && b >= 0) [agreed, compared] = [agreed + (a === b), compared + 1];
  }
  return { agreed, compared, share: agreed / compared };
}

function showMap() {
  if (!byId("agreement").open) return;
  const entries = wantedEntries().flatMap((isWanted, entry) => (isWanted && hasVariants[entry] ? [entry] : []));
  const isKnown = ({ cells }) => entries.some((entry) => cells[entry] >= 0);
  const listed = columns.slice(1).filter((it) => isKnown(it) && (it.isSource || byId("states").checked));
  const pairs = listed.map((first) => listed.map((second) => agreement(first, second, entries)));
  const lowest = pairs.flat().reduce((least, { share }) => (share < least ? share : least), 1);
  const table = element("table", "", { "aria-label": "Agreement of each pair of witnesses" });
  const header = ({ label }, scope) => element("th", label, { scope, dir: "auto" });
  table.insertRow().append(element("td", ""), ...listed.map((it) => header(it, "col")));
  listed.forEach((first, y) => {
    const row = table.insertRow();
    row.append(header(first, "row"));
    listed.forEach((second, x) => {
      const { agreed, compared, share } = pairs[y][x];
      const title = `${first.label} and ${second.label} agree at ${agreed} of ${compared} entries`;
      const heat = compared ? (lowest < 1 ? (share - lowest) / (1 - lowest) : 1) : 0;
      const button = element("button", compared ? Math.round(100 * share) : "–", {
        type: "button",
        title,
        "aria-label": title,
        tabindex: x + y ? -1 : 0,
        class: heat > 0.65 ? "hot" : "",
        "data-pair": [first, second].map((it) => columns.indexOf(it)).join(" "),
      });
      button.style.setProperty("--heat", heat);
      row.insertCell().append(button);
    });
  });
  byId("map").replaceChildren(table);
}

byId("map").addEventListener("click", ({ target }) => {
  const pair = target.dataset.pair?.split(" ").map(Number);
  if (!pair) return;
  boxes.forEach((box, index) => (box.checked = pair.includes(index)));
  showTexts();
});

// The map is one stop for the tab key; the arrows move in it.
byId("map").addEventListener("keydown", (event) => {
  const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
  const cell = event.target.closest("td");
  if (!step || !cell) return;
  event.preventDefault();
  const row = cell.closest("table").rows[cell.parentNode.rowIndex + step[1]];
  const next = row?.cells[cell.cellIndex + step[0]]?.querySelector("button");
  if (!next) return;
  [event.target.tabIndex, next.tabIndex] = [-1, 0];
  next.focus();
});

function backToText(item) {
  const entry = `${item.id.slice(1) - 1}`;
  const isOfEntry = lastLink?.isConnected && lastLink.dataset.e.split(" ").includes(entry);
  (isOfEntry ? lastLink : main.querySelector(`a[href][data-e~="${entry}"]`))?.focus();
}

main.addEventListener("click", ({ target }) => {
  lastLink = target.closest(".text a") ?? lastLink;
  if (target.closest(".apparatus button")) backToText(target.closest("li"));
});

main.addEventListener("keydown", ({ key, target }) => {
  const item = target.closest(".apparatus li");
  if (key === "Escape" && item) backToText(item);
});

for (const name of ["focusin", "mouseover"]) {
  main.addEventListener(name, ({ target }) => {
    main.querySelector(".current")?.classList.remove("current");
    const link = target.closest(".text a[href]");
    if (link) byId(link.hash.slice(1))?.classList.add("current");
  });
}

byId("witnesses").addEventListener("change", showTexts);
byId("type").addEventListener("change", () => (markEntries(), showMap()));
byId("agreement").addEventListener("toggle", showMap);
byId("states").addEventListener("change", showMap);
byId("controls").hidden = false;
showTexts();
