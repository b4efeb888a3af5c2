const element = (id) => document.getElementById(id);
let editedId;
let latestListing = 0;

async function call(method, path, note) {
  const headers = { "Content-Type": "application/json" };
  const answer = await fetch(path, { method, headers, body: JSON.stringify(note) });
  if (!answer.ok) throw new Error(await answer.text());
  return answer;
}

/** Makes a change, if there is one, and then shows the notes or what has gone wrong. */
async function update(change) {
  try {
    await change?.();
    const listing = ++latestListing;
    const answer = await call("GET", `notes?${new URLSearchParams({ search: element("search").value })}`);
    const notes = await answer.json();
    if (listing === latestListing) element("notes").replaceChildren(...notes.map(itemFor));
    element("problem").textContent = "";
  } catch (error) {
    element("problem").textContent = error.message;
  }
}

function itemFor(note) {
  const item = element("note").content.cloneNode(true);
  // As textContent, a note is never read as HTML.
  item.querySelector("p").textContent = note.text;
  item.querySelector("time").textContent = new Date(note.changed).toLocaleString();
  item.querySelector(".edit").onclick = () => edit(note);
  item.querySelector(".remove").onclick = () => update(() => call("DELETE", `notes/${note.id}`));
  return item;
}

/** Without a note, the editor is for a new one. */
function edit(note) {
  editedId = note?.id;
  element("text").value = note?.text ?? "";
  element("save").textContent = note ? "Save" : "Add";
  element("cancel").hidden = !note;
  element("text").focus();
}

element("editor").onsubmit = (event) => {
  event.preventDefault();
  const note = { text: element("text").value };
  update(async () => {
    await (editedId ? call("PUT", `notes/${editedId}`, note) : call("POST", "notes", note));
    edit();
  });
};
element("editor").onreset = () => edit();
element("search").oninput = () => update();
update();
