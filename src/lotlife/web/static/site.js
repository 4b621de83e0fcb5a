// The pages work without this. It hides what does not apply or no longer holds, shows when the
// site is busy, and lets files be dropped.
const main = document.getElementById("main");
const inputs = document.getElementById("inputs");
const answer = document.getElementById("answer");

function setBusy(isBusy) {
  document.getElementById("busy").textContent = isBusy ? "Working…" : "";
  main.setAttribute("aria-busy", isBusy);
}
addEventListener("pageshow", () => setBusy(false));

function showFieldsThatApply() {
  const applies = (field) =>
    Object.entries(JSON.parse(field.dataset.when || "{}")).every(
      ([name, values]) =>
        values.includes(inputs.elements[name].value) &&
        applies(inputs.elements[name].closest(".field")),
    );
  for (const field of inputs.querySelectorAll("[data-when]")) field.hidden = !applies(field);
}

// An answer, and what its buttons give, is for the inputs as they were.
function withdrawAnswer() {
  if (!answer || answer.classList.contains("stale")) return;
  answer.className = "stale";
  for (const button of answer.querySelectorAll("button")) button.disabled = true;
  const note = Object.assign(document.createElement("p"), { role: "status" });
  note.className = "warning stale-note";
  const button = inputs.querySelector("button.main").textContent;
  note.textContent = `The inputs have changed. Press “${button}” for a new answer.`;
  answer.prepend(note);
}

if (inputs) {
  addEventListener("pageshow", showFieldsThatApply);
  inputs.addEventListener("change", showFieldsThatApply);
  inputs.addEventListener("input", withdrawAnswer);
  inputs.addEventListener("change", withdrawAnswer);
}

for (const form of main.querySelectorAll("form:not(.documents)")) {
  form.addEventListener("formdata", ({ formData }) => {
    // Details that were typed for one plan stay for the next.
    for (const field of main.querySelectorAll(".typed-details :is(input, textarea)"))
      if (form.action.includes("/plan")) formData.set(field.name, field.value);
    if (form.method !== "get") return;
    // Keep empty fields, and their units, out of the address.
    for (const [name, value] of [...formData]) {
      if (value !== "") continue;
      formData.delete(name);
      formData.delete(`${name}_unit`);
    }
  });
}

// A download leaves the page as it is, so only a script can tell when it has come.
async function download(form, button) {
  const address = button.getAttribute("formaction") || form.action;
  const response = await fetch(address, { method: "post", body: new FormData(form) });
  const name = /filename=(.*)/.exec(response.headers.get("Content-Disposition") || "")?.[1];
  if (!name) throw new Error("refused");
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

main.addEventListener("submit", (event) => {
  const { target: form, submitter: button } = event;
  setBusy(true);
  if (button?.hasAttribute("data-download")) {
    event.preventDefault();
    download(form, button)
      .then(() => setBusy(false))
      .catch(() => {
        // Sent in the plain way, it gives a page that says what is wrong.
        form.action = button.getAttribute("formaction") || form.action;
        form.submit();
      });
  } else {
    // The browser would only scroll if the address were the same.
    const sent = new URLSearchParams(new FormData(form, button));
    if (form.method === "get" && `?${sent}` === location.search) location.reload();
  }
});

for (const zone of document.querySelectorAll(".drop")) {
  const file = zone.querySelector("[type=file]");
  const text = zone.querySelector("textarea");
  // A new record or plan takes the place of the last, and of all that was said about it.
  const forgetTheLast = () => {
    for (const carried of zone.querySelectorAll(".carried input")) carried.checked = false;
    const said = `.loaded[data-from=${file.name.replace("_file", "")}]`;
    for (const each of [...zone.querySelectorAll(".carried, .preview"), main.querySelector(said)])
      if (each) each.hidden = true;
  };
  file.addEventListener("change", () => {
    if (!file.files.length) return;
    if (text) text.value = "";
    forgetTheLast();
  });
  text?.addEventListener("input", () => {
    file.value = "";
    forgetTheLast();
  });
  zone.addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.add("over");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    zone.classList.remove("over");
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    file.files = event.dataTransfer.files;
    file.dispatchEvent(new Event("change", { bubbles: true }));
  });
}

// A stored table follows its filters at once. The page stays, so that the keyboard keeps its place.
let latest = 0;
main.addEventListener("change", async ({ target }) => {
  if (target.form?.id !== "filters") return;
  const turn = ++latest;
  const address = `/tables?${new URLSearchParams(new FormData(target.form))}`;
  setBusy(true);
  try {
    const text = await (await fetch(address)).text();
    if (turn !== latest) return;
    const fresh = new DOMParser().parseFromString(text, "text/html");
    main.replaceChildren(...fresh.getElementById("main").childNodes);
    document.title = fresh.title;
    history.replaceState(null, "", address);
    document.getElementById(target.id)?.focus();
    setBusy(false);
  } catch {
    if (turn === latest) location.assign(address);
  }
});
