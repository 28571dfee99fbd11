// The date control: a field, and a slider over the stream's activity, which move together.

import { follow } from "./navigation.js";

const SLIDER_MILLISECONDS = 250;
const FIELD_MILLISECONDS = 700;
let waiting;

function onInput({ target }) {
  if (!target.closest(".dates")) return;
  clearTimeout(waiting);
  const field = document.getElementById("date");
  if (target.id === "dial") {
    field.valueAsNumber = target.value * target.dataset.stepSeconds * 1000;
    target.ariaValueText = field.value;
  } else {
    // A date is valid long before it is typed to its end.
    waiting = setTimeout(showDate, FIELD_MILLISECONDS, target.form);
  }
}

/** A dragged slider waits until it is let go, since each date costs a replay. */
function onChange({ target }) {
  if (target.id !== "dial") return;
  clearTimeout(waiting);
  waiting = setTimeout(showDate, SLIDER_MILLISECONDS, target.form, target.value === target.max);
}

function onSubmit(event) {
  if (!event.target.matches(".dates")) return;
  event.preventDefault();
  clearTimeout(waiting);
  showDate(event.target);
}

function showDate(form, isLatest = false) {
  if (!form.isConnected || !form.checkValidity()) return;
  const address = new URL(form.dataset.present, location.href);
  if (!isLatest) address.searchParams.set("at", form.elements.at.value);
  follow(address, form, { stay: true });
}

document.addEventListener("input", onInput);
document.addEventListener("change", onChange);
document.addEventListener("submit", onSubmit);
