// Shows another address without a reload, which would parse Plotly again and lose the focus.

import { drawFigures, eraseFigures } from "./figures.js";
import { plotlyLoaded } from "./plotly.js";

const WHOLE_PAGE = ["header", "main"];
let loading = new AbortController();
let shown = location.pathname + location.search;

/**
 * Go to a link that `source` holds. If it leads to the same view, and `source` is within an
 * element with `data-updates`, only the elements with those ids change. With `stay`, the focus
 * and the scrolling are left as they are.
 */
export async function follow(link, source, { replace = false, stay = false } = {}) {
  const address = new URL(link, location.href);
  const isSameView = viewOf(address) === viewOf(location);
  const updates = isSameView && source.closest("[data-updates]")?.dataset.updates;
  const page = await load(address);
  if (!page) return;
  history[replace ? "replaceState" : "pushState"](null, "", address);
  const drawn = show(page, updates ? [...updates.split(" "), "header", "cypher"] : WHOLE_PAGE);
  if (!updates && !stay) arrive(address);
  await drawn;
}

/** Show the current address again, as the graph is now. */
export async function refresh() {
  const page = await load(location.href);
  if (page) await show(page, WHOLE_PAGE);
}

/** After the Back button, or a jump within the page, which needs nothing. */
export function catchUp() {
  if (shown !== location.pathname + location.search) refresh();
}

export function isLoading() {
  return document.body.hasAttribute("aria-busy");
}

/** A link to another actor, community or date has the same path, and still leads to another view. */
function viewOf({ pathname, search }) {
  const query = new URLSearchParams(search);
  const actor = [query.get("actor"), query.get("numeric")?.toLowerCase()];
  const community = pathname.endsWith("/community") && query.get("community");
  return JSON.stringify([pathname, query.get("at"), actor, community]);
}

/** Null if it failed, or if a later request took its place. */
async function load(address) {
  loading.abort();
  const { signal } = (loading = new AbortController());
  document.body.setAttribute("aria-busy", "true");
  try {
    const response = await fetch(address, { signal });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (!page.getElementById("main")) throw new Error(`status ${response.status}`);
    warn("");
    return page;
  } catch (error) {
    if (!signal.aborted) warn(`cotiles did not answer (${error.message}). Is it still running?`);
    return null;
  } finally {
    if (!signal.aborted) document.body.removeAttribute("aria-busy");
  }
}

function show(page, ids) {
  const focused = document.activeElement?.id;
  const isOnBoth = (id) => page.getElementById(id) && document.getElementById(id);
  for (const id of ids.every(isOnBoth) ? ids : WHOLE_PAGE) {
    const [stale, fresh] = [document.getElementById(id), page.getElementById(id)];
    eraseFigures(stale);
    stale.replaceWith(fresh);
  }
  document.title = page.title;
  shown = location.pathname + location.search;
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  document.dispatchEvent(new Event("shown"));
  return plotlyLoaded.then(() => drawFigures(document, follow));
}

function arrive({ hash }) {
  document.getElementById("main").focus({ preventScroll: true });
  const target = hash && document.getElementById(hash.slice(1));
  if (target) target.scrollIntoView();
  else scrollTo(0, 0);
}

/** Show a failure at the foot of the window, or with no message, hide the last one. */
export function warn(message) {
  Object.assign(document.getElementById("alert"), { textContent: message, hidden: !message });
}
