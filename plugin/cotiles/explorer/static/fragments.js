// Fills a part of a page from a part of another, so that slow answers do not hold up the rest.

const latestRequests = new WeakMap();

/** Fill each element that has `data-load`, an address that ends in the id of what to show. */
export function loadFragments(selector = "[data-load]:not([data-loaded])") {
  for (const holder of document.querySelectorAll(selector)) fill(holder, holder.dataset.load);
}

/** Show the element that the address names. If that page has failed, show why. */
export async function fill(holder, link) {
  const address = new URL(link, location.href);
  latestRequests.set(holder, address);
  let content;
  try {
    const response = await fetch(address);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    content = page.getElementById(address.hash.slice(1)) ?? page.getElementById("why");
    content.removeAttribute("id");
  } catch {
    content = "This could not be loaded. Reload the page to try again.";
  }
  if (latestRequests.get(holder) !== address) return;
  holder.replaceChildren(content);
  holder.dataset.loaded = "";
}
