// Makes the served pages live: links and forms update in place, and Cypher can be copied.

import "./dates.js";
import "./search.js";
import "./verdicts.js";
import { drawFigures } from "./figures.js";
import { loadFragments } from "./fragments.js";
import { catchUp, follow, isLoading, refresh } from "./navigation.js";
import { plotlyLoaded } from "./plotly.js";

const TYPING_MILLISECONDS = 200;
const DATE_MILLISECONDS = 700;
const REFRESH_MILLISECONDS = 5000;
let typing;

function onClick(event) {
  const copier = event.target.closest("[data-copy]");
  if (copier) copy(copier);

  const link = event.target.closest("a[href]:not([href^='#'], [data-whole-page], [download])");
  const wantsNewTab = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
  if (link && !wantsNewTab) {
    event.preventDefault();
    clearTimeout(typing);
    follow(link.getAttribute("href"), link);
  }
}

function onInput({ target }) {
  if (!target.closest("main form[action]")) return;
  if (target.type === "range") target.labels[0].querySelector(".value").textContent = target.value;
  const { form } = target;
  const pause = target.type === "date" ? DATE_MILLISECONDS : TYPING_MILLISECONDS;
  clearTimeout(typing);
  typing = setTimeout(() => form.isConnected && form.checkValidity() && send(form), pause);
}

function onSubmit(event) {
  if (!event.target.matches("[action]")) return;
  event.preventDefault();
  clearTimeout(typing);
  send(event.target);
}

function send(form) {
  const query = new URLSearchParams(new FormData(form));
  const isFilter = !form.matches(".finder");
  follow(`${form.getAttribute("action")}?${query}`, form, { replace: isFilter, stay: isFilter });
}

async function copy(button) {
  const source = document.getElementById(button.dataset.copy);
  try {
    await navigator.clipboard.writeText(source.textContent);
    button.textContent = "Copied";
  } catch {
    // Browsers keep the clipboard from a page that came over plain HTTP from another machine.
    getSelection().selectAllChildren(source);
    button.textContent = "Press Ctrl+C";
  }
}

function refreshIfLive() {
  const isInUse = document.querySelector(":popover-open, :is(a, button, input):focus-visible");
  const isLive = document.querySelector("[data-refresh]");
  if (isLive && !isInUse && !document.hidden && !isLoading()) refresh();
}

document.addEventListener("click", onClick);
document.addEventListener("input", onInput);
document.addEventListener("submit", onSubmit);
addEventListener("popstate", catchUp);
setInterval(refreshIfLive, REFRESH_MILLISECONDS);
document.addEventListener("shown", () => loadFragments());
loadFragments();
plotlyLoaded.then(() => drawFigures(document, follow));
