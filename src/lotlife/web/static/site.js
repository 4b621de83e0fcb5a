// The pages work without this. It hides fields that do not apply, and lets files be dropped.
for (const form of document.forms) {
  const applies = (field) =>
    Object.entries(JSON.parse(field.dataset.when || "{}")).every(
      ([name, values]) =>
        values.includes(form.elements[name].value) && applies(form.elements[name].closest(".field")),
    );
  const update = () => {
    for (const field of form.querySelectorAll("[data-when]")) field.hidden = !applies(field);
  };
  form.addEventListener("change", update);
  addEventListener("pageshow", update);
  // Keep empty fields out of the address.
  form.addEventListener("formdata", ({ formData }) => {
    if (form.method !== "get") return;
    for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
  });
}

// An answer, and what its buttons give, is for the inputs as they were.
const answer = document.getElementById("answer");
document.forms[0]?.addEventListener("input", () => {
  if (!answer || answer.classList.contains("stale")) return;
  answer.classList.add("stale");
  for (const button of answer.querySelectorAll("button")) button.disabled = true;
  const note = Object.assign(document.createElement("p"), { className: "warning", role: "status" });
  note.textContent = "The inputs have changed since this answer.";
  answer.prepend(note);
});

for (const zone of document.querySelectorAll(".drop")) {
  const file = zone.querySelector("[type=file]");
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
  });
  // Pasted text takes the place of the last file.
  zone.querySelector("textarea")?.addEventListener("input", () => {
    file.value = "";
    for (const carried of zone.querySelectorAll(".carried input")) carried.checked = false;
  });
}
