// Follows each save, and each proof that ends, without disturbing what the reader is doing.
"use strict";

const ASK_EVERY_MS = 150;
const ASK_WHILE_AWAY_MS = 1000;

// What the reader has unfolded stays unfolded.
function copyAttributes(shown, fresh) {
  for (const name of new Set([...shown.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (name === "open" || value === shown.getAttribute(name)) continue;
    if (value === null) shown.removeAttribute(name);
    else shown.setAttribute(name, value);
  }
}

// Changes only what differs, so that focus, selection and scrolling survive.
function mend(shown, fresh) {
  if (shown.isEqualNode(fresh)) return;
  if (shown.nodeType !== Node.ELEMENT_NODE) {
    shown.nodeValue = fresh.nodeValue;
    return;
  }
  copyAttributes(shown, fresh);
  const byId = new Map([...shown.children].filter((child) => child.id).map((child) => [child.id, child]));
  let next = shown.firstChild;
  const dropUpTo = (end) => {
    while (next !== end) {
      const stale = next;
      next = next.nextSibling;
      byId.delete(stale.id);
      stale.remove();
    }
  };
  // A node with an id is paired by its id, and any other by its place.
  const counterpart = (wanted) => {
    if (wanted.id) return byId.get(wanted.id);
    return next?.id ? null : next;
  };
  for (const wanted of [...fresh.childNodes]) {
    const match = counterpart(wanted);
    if (match?.nodeName === wanted.nodeName) {
      dropUpTo(match);
      byId.delete(match.id);
      next = match.nextSibling;
      mend(match, wanted);
    } else {
      shown.insertBefore(wanted, next);
    }
  }
  dropUpTo(null);
}

// A form that follows is drawn again from what has been typed into it, so its result never belongs to other facts.
function address() {
  const form = document.querySelector("form[data-follows]");
  if (!form) return location.href;
  const query = new URLSearchParams(new FormData(form));
  if ("decided" in form.dataset) query.set("decide", "yes");
  return `${location.pathname}?${query}${location.hash}`;
}

async function redraw() {
  const asked = address();
  const reply = await fetch(asked, { cache: "no-store" });
  if (!reply.headers.get("Content-Type").startsWith("text/html")) return location.assign(asked);
  const fresh = new DOMParser().parseFromString(await reply.text(), "text/html");
  // The reader typed meanwhile. The next round asks again.
  if (asked !== address()) return;
  history.replaceState(null, "", asked);
  mend(document.head, fresh.head);
  mend(document.body, fresh.body);
  document.querySelector("form[data-follows]")?.reset();
}

async function follow() {
  let answered = true;
  try {
    const state = await (await fetch("/state", { cache: "no-store" })).json();
    const { revision, proofs } = document.body.dataset;
    const hasNewProof = proofs !== undefined && state.proofs !== Number(proofs);
    if (state.revision !== revision || hasNewProof) await redraw();
  } catch {
    answered = false;
  }
  document.getElementById("stopped").hidden = answered || leaving;
  setTimeout(follow, answered && !document.hidden ? ASK_EVERY_MS : ASK_WHILE_AWAY_MS);
}

// Following a link cuts off a request, which does not mean that the server has stopped.
let leaving = false;
addEventListener("beforeunload", () => {
  leaving = true;
  setTimeout(() => (leaving = false), ASK_WHILE_AWAY_MS);
});

follow();
