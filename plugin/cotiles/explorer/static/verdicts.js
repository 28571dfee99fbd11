// Verdicts by mouse, touch and keyboard. Each is shown at once, and taken back if it is not stored.

import { loadFragments } from "./fragments.js";
import { warn } from "./navigation.js";

const VERDICT_OF_KEY = { c: "confirmed", d: "dismissed" };
const MEASURING_MILLISECONDS = 1500;

/** What each form held before each change on this page, the latest last. */
let undoable = [];
/** Requests go one after another, so that a quick undo cannot overtake its verdict. */
let sending = Promise.resolve();
let measuring;

/** `shown` differs from `verdict` only for a dismissed actor that has returned to the queue. */
function stateOf(form) {
  const { stored, verdict } = form.dataset;
  return { verdict: stored, shown: verdict, note: form.elements.note.defaultValue };
}

function display(form, { verdict, shown, note }) {
  Object.assign(form.dataset, { stored: verdict, verdict: shown });
  Object.assign(form.elements.note, { defaultValue: note, value: note });
  for (const button of form.querySelectorAll("button")) button.ariaPressed = button.value === shown;
  countReviewed();
}

function judge(form, verdict) {
  const note = verdict ? form.elements.note.value.trim() : "";
  const before = stateOf(form);
  undoable.push({ form, before });
  const outcome = verdict ? `${verdict}. The next scoring applies it.` : "has no verdict.";
  store(form, { verdict, shown: verdict, note }, `${form.dataset.name} ${outcome}`);
}

function undo() {
  const last = undoable.pop();
  if (!last) return;
  store(last.form, last.before, `Undone for ${last.form.dataset.name}.`);
  last.form.closest("#queue > li")?.focus();
}

function store(form, state, message) {
  const before = stateOf(form);
  display(form, state);
  sending = sending.then(async () => {
    try {
      await send(form, state);
      warn("");
      announce(message);
      clearTimeout(measuring);
      measuring = setTimeout(loadFragments, MEASURING_MILLISECONDS, "[data-after-verdict]");
    } catch (error) {
      display(form, before);
      form.elements.note.value = state.note;
      announce("");
      warn(`The verdict on ${form.dataset.name} was not saved: ${error.message}`);
    }
  });
}

async function send(form, { verdict, note }) {
  // A number is spelled out by hand, since JavaScript would round a large one.
  const actor = "numeric" in form.dataset ? form.dataset.actor : JSON.stringify(form.dataset.actor);
  const response = await fetch("api/verdict", {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: `{"actor":${actor},"verdict":${JSON.stringify(verdict || null)},"note":${JSON.stringify(note)}}`,
    keepalive: true,
  });
  if (response.ok) return;
  const problem = await response.json().catch(() => ({}));
  throw new Error(problem.detail ?? `status ${response.status}`);
}

function announce(message) {
  const toast = document.getElementById("saved");
  toast.firstElementChild.textContent = message;
  toast.querySelector("button").hidden = !undoable.length;
  toast.hidden = !message;
}

function countReviewed() {
  const counter = document.getElementById("reviewed");
  const forms = [...document.querySelectorAll("#queue .judging")];
  const done = forms.filter((form) => form.dataset.verdict).length;
  if (counter && forms.length) counter.textContent = `; ${done} of ${forms.length} reviewed`;
}

function onClick({ target }) {
  if (target.matches("[data-undo]")) undo();
  if (target.matches(".judging button")) {
    judge(target.form, target.form.dataset.verdict === target.value ? "" : target.value);
  }
}

/** A note is stored with a verdict. One that is typed first waits in its field for that. */
function onChange({ target }) {
  const verdict = target.closest(".judging")?.dataset.verdict;
  if (verdict && target.value.trim() !== target.defaultValue) judge(target.form, verdict);
}

function onSubmit(event) {
  const form = event.target;
  if (!form.matches(".judging")) return;
  event.preventDefault();
  if (!form.dataset.verdict) announce("Confirm or dismiss, and the note is saved with that.");
  leaveNote(form);
}

function leaveNote(form) {
  (form.closest("#queue > li") ?? form.querySelector("button")).focus();
}

function onKey(event) {
  const { key, target } = event;
  if (key === "Escape" && target.matches(".judging input")) {
    target.value = target.defaultValue;
    leaveNote(target.form);
  }
  const isTyping = target.matches("input:not([type=range])");
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  const rows = [...document.querySelectorAll("#queue > li")];
  const row = target.closest("#queue > li");
  const form = (row ?? document.getElementById("judged"))?.querySelector(".judging");
  const place = rows.indexOf(row);

  if (key === "j" || key === "k") {
    rows[row ? place + (key === "j" ? 1 : -1) : 0]?.focus();
  } else if (key === "o") {
    row?.querySelector(".actor a").click();
  } else if (event.repeat) {
    // A key that is held down must not judge the whole queue.
  } else if (key === "u") {
    undo();
  } else if (form && key === "n") {
    event.preventDefault();
    form.elements.note.focus();
  } else if (form && key in VERDICT_OF_KEY) {
    judge(form, VERDICT_OF_KEY[key]);
    if (row) rows[place + 1]?.focus();
  }
}

/** An undo belongs to the page on which its verdict can be seen. */
function onShown() {
  undoable = undoable.filter(({ form }) => form.isConnected);
  if (!undoable.length && document.getElementById("saved")) announce("");
  countReviewed();
}

document.addEventListener("click", onClick);
document.addEventListener("change", onChange);
document.addEventListener("submit", onSubmit);
document.addEventListener("keydown", onKey);
document.addEventListener("shown", onShown);
onShown();
