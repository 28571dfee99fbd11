// The search box: `/` goes to it, matches appear as you type, and Enter lists more of them.

import { fill } from "./fragments.js";

const TYPING_MILLISECONDS = 200;
const SUGGESTIONS = 5;
let typing;

const suggestions = () => document.getElementById("suggestions");

function onInput({ target }) {
  if (target.id !== "find") return;
  clearTimeout(typing);
  typing = setTimeout(suggest, TYPING_MILLISECONDS, target);
}

async function suggest(box) {
  if (!box.isConnected) return;
  const holder = suggestions();
  const query = new URLSearchParams(new FormData(box.form));
  if (box.value.trim()) await fill(holder, `search?${query}&limit=${SUGGESTIONS}#found`);
  holder.hidden = !box.value.trim() || !holder.childNodes.length;
}

function onKey(event) {
  const box = document.getElementById("find");
  if (!box) return;
  if (event.key === "/" && !event.target.matches("input")) {
    event.preventDefault();
    box.select();
    box.focus();
  } else if (event.key === "Escape") {
    suggestions().hidden = true;
  } else if (event.target.closest(".finder") && ["ArrowDown", "ArrowUp"].includes(event.key)) {
    event.preventDefault();
    const stops = [box, ...suggestions().querySelectorAll("a")];
    stops[stops.indexOf(event.target) + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
  }
}

function onClick({ target }) {
  if (suggestions() && !target.closest(".finder")) suggestions().hidden = true;
}

document.addEventListener("input", onInput);
document.addEventListener("keydown", onKey);
document.addEventListener("click", onClick);
