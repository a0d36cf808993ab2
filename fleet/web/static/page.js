// The script of the review page. It uploads the user's files, sends the two forms to the server
// (fleet/web/app.py), and puts the HTML that comes back in place. It computes no figure itself.
//
// A source is a set of files that the server has open. A question is the fields of the what-if form
// (#ask) that differ from the base case, as [name, value] pairs. The reading form (#mend) has the
// files read again with other options.
//
// The page does one action at a time, such as opening files or asking a question. A new action
// supersedes the one before, whose replies are then dropped.

const $ = (selector) => document.querySelector(selector);
const token = new URLSearchParams(location.search).get("token");
const tab = crypto.randomUUID(); // tells the server this tab's questions from another's
const TYPING_PAUSE_MS = 150; // a pause this long ends the typing of a number
const DOWNLOAD_KEPT_MS = 60_000; // by then the browser has taken its own copy

let source = null; // the server's name for the files on show
let sequence = 0; // the number of the current action
let typingTimer;

// Thrown to end an action quietly, once a newer one has begun.
class Superseded extends Error {}

// ---- Talking to the server

// Send a request, and return its JSON, or { file, headers } for a download. Throws an Error with a
// message for the user if it fails.
async function callServer(method, path, query = [], body = undefined) {
  const sequenceAtStart = sequence;
  const address = `${path}?${new URLSearchParams([["token", token], ...query])}`;
  const response = await fetch(address, { method, body }).catch(() => null);
  const reply = response ? await readReply(response) : null;
  if (sequenceAtStart !== sequence) throw new Superseded();
  if (!reply) throw new Error("fleet serve does not answer. Start it again, and open the address that it prints.");
  if (reply.error) throw new Error(reply.error);
  return reply;
}

// Return a response's file or JSON, or null if it holds neither.
async function readReply(response) {
  if (response.headers.has("content-disposition")) {
    return { file: await response.blob(), headers: response.headers };
  }
  return response.json().catch(() => null);
}

// ---- Progress and messages

// Show a message in an element, or hide the element if the message is empty.
function showMessage(element, message) {
  element.textContent = message;
  element.hidden = !message;
}

// Show the progress bar, or hide it if `task` is empty. With no `share`, it shows no amount.
function showProgress(task, share) {
  $("#working").hidden = !task;
  $("#task").textContent = task;
  if (share) $("#progress").value = share;
  else $("#progress").removeAttribute("value");
}

function allowDownloads(allowed) {
  for (const button of document.querySelectorAll("[data-download]")) button.disabled = !allowed;
}

// Supersede the current action, and mark the answer on the page as out of date.
function supersede(task) {
  sequence += 1;
  clearTimeout(typingTimer);
  allowDownloads(false);
  showProgress(task);
  $("#answer")?.setAttribute("aria-busy", "true");
  $("#answer")?.classList.add("old");
}

// Run `work` as the page's one action, under a progress bar. If it fails, say why in `errorBox`.
async function runAction(task, work, errorBox = $("#failure")) {
  supersede(task);
  showMessage($("#failure"), "");
  showMessage(errorBox, "");
  try {
    await work();
  } catch (error) {
    if (error instanceof Superseded) return; // the progress bar is the newer action's
    showMessage(errorBox, error.message);
    errorBox.scrollIntoView({ block: "nearest" });
  }
  showProgress("");
}

// ---- The forms

function filledFields(form) {
  return [...new FormData(form)].filter(([, value]) => value !== "");
}

// Return the value to send for a field that the user has changed, or null if there is none.
function changedValue(field) {
  if (field.type === "checkbox") {
    if (field.checked === field.defaultChecked) return null;
    if (field.checked) return field.value;
    return field.dataset.off ?? "no";
  }
  if (field.type === "radio") {
    return field.checked && !field.defaultChecked ? field.value : null;
  }
  const isList = field instanceof HTMLSelectElement;
  const isUnchanged = isList ? field.selectedOptions[0]?.defaultSelected : field.value === field.defaultValue;
  return isUnchanged || field.value === "" ? null : field.value;
}

function currentQuestion() {
  const question = [];
  for (const field of document.querySelectorAll("#ask [name]")) {
    const value = changedValue(field);
    if (value !== null) question.push([field.name, value]);
  }
  return question;
}

// Keep the source and the question in the address, so that a reload loses neither.
function saveInAddress(question) {
  history.replaceState(null, "", `#${new URLSearchParams([["source", source], ...question])}`);
}

function savedInAddress() {
  return new URLSearchParams(location.hash.slice(1));
}

// Return the question in the address. It outlasts a refused file, which has no what-if form.
function savedQuestion() {
  return [...savedInAddress()].filter(([name]) => name !== "source");
}

function fillForm(form, question) {
  const values = new Map(question);
  for (const field of form.querySelectorAll("[name]")) {
    if (!values.has(field.name)) continue;
    const value = values.get(field.name);
    if (["radio", "checkbox"].includes(field.type)) field.checked = field.value === value;
    else field.value = value;
    unfold(field);
  }
}

// Open every folded section that the field is inside.
function unfold(field) {
  let section = field.closest("details");
  while (section) {
    section.open = true;
    section = section.parentElement.closest("details");
  }
}

// Focus on a field. Where `column:volume` has none of its own, go to the one that adds a column.
function goToField(name) {
  const [optionName] = name.split(":");
  const field = document.getElementById(name) ?? document.getElementById(optionName);
  if (!field) {
    showMessage($("#failure"), "That can be set once the files are read, or in their Settings sheet.");
    return;
  }
  unfold(field);
  field.focus();
}

// ---- Opening files

// Wait until the server has read a source, show it, and ask for its answer. The what-if form starts
// afresh, unless `keepQuestion` is set or the files are a corrected copy of those before.
async function showSource(name, { keepQuestion }) {
  let reply;
  do {
    reply = await callServer("GET", `/sources/${name}`);
    showProgress(reply.task, reply.share);
  } while (!reply.done);
  const question = keepQuestion || reply.corrected ? savedQuestion() : [];
  source = name;
  saveInAddress(question);
  $("#source").innerHTML = reply.html;
  $("#open").hidden = true;
  $("#actions").hidden = false;
  scrollTo(0, 0);

  const wasRefused = !$("#ask");
  if (wasRefused) {
    $(".refused h1").focus();
    return;
  }
  fillForm($("#ask"), question);
  askQuestion();
  throw new Superseded(); // by the question, which has the progress bar now
}

function openSample() {
  runAction("Reading", async () => {
    const opened = await callServer("POST", "/sample");
    await showSource(opened.source, { keepQuestion: false });
  });
}

// Upload the files one by one, as one drop, and show them.
function openFiles(files) {
  if (!files.length) return;
  runAction("Copying the files", async () => {
    const { mostBytes, mostFiles, tooMuch } = $("#files").dataset;
    const bytes = files.reduce((sum, file) => sum + file.size, 0);
    if (bytes > Number(mostBytes) || files.length > Number(mostFiles)) throw new Error(tooMuch);
    const { drop } = await callServer("POST", "/drops");
    for (const [index, file] of files.entries()) {
      showProgress(`Copying ${file.name}`, index / files.length);
      await requireReadable(file);
      await callServer("PUT", `/drops/${drop}`, [["name", file.name]], file);
    }
    const opened = await callServer("POST", `/drops/${drop}`, [["earlier", source ?? ""]]);
    await showSource(opened.source, { keepQuestion: false });
  });
}

// A dropped folder looks like a file until its first byte is read.
async function requireReadable(file) {
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    throw new Error(`${file.name} cannot be read. If it is a folder, drop the files in it.`);
  }
}

// Read the files on show again, with these reading options as [name, value] pairs.
function readAgain(options) {
  runAction("Reading", async () => {
    const opened = await callServer("POST", `/sources/${source}`, options);
    await showSource(opened.source, { keepQuestion: true });
  });
}

// After a reload, or when `fleet serve` was given files, show the source that the address names.
async function openSavedSource() {
  const name = savedInAddress().get("source");
  if (name === null) return;
  $("#open").hidden = true;
  await runAction("Reading", () => showSource(encodeURIComponent(name), { keepQuestion: true }));
  $("#open").hidden = source !== null; // if it is no longer open, invite a new drop
}

// ---- Answers

// Ask for the answer to the what-if form, and show each stage of it as it comes.
function askQuestion() {
  const form = $("#ask");
  const work = async () => {
    const halfFilled = [...form.elements].find((field) => field.validity.badInput);
    if (halfFilled) throw new Error(`${halfFilled.labels[0].textContent} is not filled in fully.`);
    const question = currentQuestion();
    saveInAddress(question);
    let reply = { seen: "" }; // `seen` is the version of the answer that the page has
    do {
      const polling = Object.entries({ tab, sequence, seen: reply.seen });
      reply = await callServer("GET", `/sources/${source}/answer`, [...polling, ...question]);
      if (reply.html) showAnswer(reply.html);
      showProgress(reply.task, reply.share);
    } while (!reply.done);
    $("#answer").setAttribute("aria-busy", "false");
    allowDownloads(true);
  };
  return runAction("Sizing pools", work, $("#wrong"));
}

// Replace the answer, and keep what the user has done in it: the sections that are open, and the
// field for a missing fact, in which the user may be typing while the later stages come.
function showAnswer(html) {
  const answer = $("#answer");
  const openIds = [...answer.querySelectorAll("details[open]")].map((section) => section.id);
  const factField = $("#fact");
  const isTyping = factField === document.activeElement;
  answer.innerHTML = html;
  if (factField && $("#fact")) $("#fact").replaceWith(factField);
  if (isTyping) factField.focus();
  answer.classList.remove("old");
  for (const id of openIds) document.getElementById(id)?.setAttribute("open", "");
}

// Save the "review" or the "settings" of the current question as a file.
async function download(kind) {
  try {
    const { file, headers } = await callServer("GET", `/sources/${source}/${kind}`, currentQuestion());
    const [, encodedName] = headers.get("content-disposition").split("''"); // filename*=UTF-8''NAME
    const link = document.createElement("a");
    link.href = URL.createObjectURL(file);
    link.download = decodeURIComponent(encodedName);
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_KEPT_MS);
  } catch (error) {
    if (!(error instanceof Superseded)) showMessage($("#failure"), error.message);
  }
}

// ---- Events. Most are heard on the document, since the elements come and go with the HTML.

// Paper cannot be unfolded, so folded sections are opened for printing and closed again after it.
// Those marked optional, and those in forms, stay as the user left them.
addEventListener("beforeprint", () => {
  const folded = [...document.querySelectorAll("details:not([open], .optional)")];
  const sections = folded.filter((section) => !section.closest("form"));
  for (const section of sections) section.open = true;
  const foldAgain = () => {
    for (const section of sections) section.open = false;
  };
  addEventListener("afterprint", foldAgain, { once: true });
});

document.addEventListener("click", (event) => {
  const { id, dataset } = event.target.closest("button, a") ?? event.target;
  if (id === "choose" || id === "open-again") $("#files").click();
  if (id === "sample") openSample();
  if (id === "forget") readAgain([]);
  if (dataset.download) download(dataset.download);
  if (dataset.settle) {
    event.preventDefault();
    goToField(dataset.settle);
  }
});

// Any change in the what-if form asks again: at once, or for typed text after a pause.
for (const kind of ["input", "reset"]) {
  document.addEventListener(kind, (event) => {
    if (!event.target.closest("#ask")) return;
    supersede("Sizing pools");
    typingTimer = setTimeout(askQuestion, event.target.type === "text" ? TYPING_PAUSE_MS : 0);
  });
}

document.addEventListener("submit", (event) => {
  event.preventDefault();
  let form = event.target;
  // The answer may ask for a missing fact. That is copied into its own field in one of the two
  // main forms, and that form is sent.
  if (form.dataset.fills) {
    const field = document.getElementById(form.dataset.fills);
    field.value = $("#fact").value;
    form = field.form;
  }
  if (form.id === "mend") readAgain(filledFields(form));
  else askQuestion();
});

$("#files").addEventListener("change", (event) => {
  openFiles([...event.target.files]);
  event.target.value = ""; // so that the same file can be chosen again, once it is corrected
});

for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", kind === "dragover");
    if (kind === "drop") openFiles([...event.dataTransfer.files]);
  });
}

openSavedSource();
