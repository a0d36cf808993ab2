// Opens files and asks questions. Every figure and sentence comes from the server, as HTML.

const $ = (selector) => document.querySelector(selector);
const token = new URLSearchParams(location.search).get("token");
const tab = crypto.randomUUID();
const TYPING_MS = 150;

let source = null;
let turn = 0; // each new step takes the next, and a reply to an older one is dropped
let typing;

class Replaced extends Error {}

async function call(method, path, query = [], body = undefined) {
  const mine = turn;
  const address = `${path}?${new URLSearchParams([["token", token], ...query])}`;
  const response = await fetch(address, { method, body }).catch(() => null);
  const isFile = response?.headers.has("content-disposition");
  const reply = response && (await (isFile ? response.blob() : response.json().catch(() => null)));
  if (mine !== turn) throw new Replaced();
  if (!reply) throw new Error("fleet serve does not answer. Start it again, and open the address that it prints.");
  if (reply.error) throw new Error(reply.error);
  return isFile ? { file: reply, headers: response.headers } : reply;
}

function say(element, words) {
  element.textContent = words;
  element.hidden = !words;
}

function showWork(task, share) {
  $("#working").hidden = !task;
  $("#task").textContent = task;
  if (share) $("#progress").value = share;
  else $("#progress").removeAttribute("value");
}

function allowDownloads(allowed) {
  for (const button of document.querySelectorAll("[data-download]")) button.disabled = !allowed;
}

// From here on, what is on the page is no answer to what is being asked.
function outdate(task) {
  turn += 1;
  clearTimeout(typing);
  allowDownloads(false);
  showWork(task);
  $("#answer")?.setAttribute("aria-busy", "true");
  $("#answer")?.classList.add("old");
}

async function step(task, work, complaint = $("#failure")) {
  outdate(task);
  say($("#failure"), "");
  say(complaint, "");
  try {
    await work();
  } catch (error) {
    if (error instanceof Replaced) return;
    say(complaint, error.message);
  }
  showWork("");
}

const filled = (form) => [...new FormData(form)].filter(([, value]) => value !== "");

// The address keeps the files and the question, so that a reload loses neither.
function remember(question) {
  history.replaceState(null, "", `#${new URLSearchParams([["source", source], ...question])}`);
}

function restore(form, question) {
  const values = new Map(question);
  if (!values.has("aim")) return;
  for (const field of form.querySelectorAll("[name]")) {
    if (field.type === "radio") field.checked = field.value === values.get(field.name);
    else if (field.type === "checkbox") field.checked = values.has(field.name);
    else field.value = values.get(field.name) ?? "";
  }
}

async function show(name, question = []) {
  let reply;
  do {
    reply = await call("GET", `/sources/${name}`);
    showWork(reply.task, reply.share);
  } while (!reply.done);
  source = name;
  remember(question);
  $("#source").innerHTML = reply.html;
  $("#open").hidden = true;
  $("#actions").hidden = false;
  scrollTo(0, 0);
  if (!$("#ask")) return $(".refused h1").focus();
  restore($("#ask"), question);
  ask();
  throw new Replaced(); // the question has the progress bar now
}

function ask() {
  const form = $("#ask");
  const work = async () => {
    const unread = [...form.elements].find((field) => field.validity.badInput);
    if (unread) throw new Error(`${unread.labels[0].textContent} must be a number.`);
    const question = filled(form);
    remember(question);
    let reply = { seen: "" };
    do {
      const where = Object.entries({ tab, turn, seen: reply.seen });
      reply = await call("GET", `/sources/${source}/answer`, [...where, ...question]);
      if (reply.html) showAnswer(reply.html);
      showWork(reply.task, reply.share);
    } while (!reply.done);
    $("#answer").setAttribute("aria-busy", "false");
    allowDownloads(true);
  };
  return step("Sizing pools", work, $("#wrong"));
}

function showAnswer(html) {
  const answer = $("#answer");
  const opened = [...answer.querySelectorAll("details[open]")].map((each) => each.id);
  answer.innerHTML = html;
  answer.classList.remove("old");
  for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
}

function upload(files) {
  if (!files.length) return;
  step("Copying the files", async () => {
    const { limit, tooMuch } = $("#files").dataset;
    if (files.reduce((sum, file) => sum + file.size, 0) > limit) throw new Error(tooMuch);
    const { drop } = await call("POST", "/drops");
    for (const [at, file] of files.entries()) {
      showWork(`Copying ${file.name}`, at / files.length);
      await file.slice(0, 1).arrayBuffer().catch(() => {
        throw new Error(`${file.name} cannot be read. If it is a folder, drop the files in it.`);
      });
      await call("PUT", `/drops/${drop}`, [["name", file.name]], file);
    }
    await show((await call("POST", `/drops/${drop}`)).source);
  });
}

async function download(what) {
  try {
    const { file, headers } = await call("GET", `/sources/${source}/${what}`, filled($("#ask")));
    const link = document.createElement("a");
    link.href = URL.createObjectURL(file);
    link.download = decodeURIComponent(headers.get("content-disposition").split("''")[1]);
    link.click();
  } catch (error) {
    if (!(error instanceof Replaced)) say($("#failure"), error.message);
  }
}

function settle(id) {
  const field = document.getElementById(id);
  for (let box = field.closest("details"); box; box = box.parentElement.closest("details")) box.open = true;
  field.focus();
}

document.addEventListener("click", (event) => {
  const { id, dataset } = event.target.closest("button, a") ?? event.target;
  if (id === "choose" || id === "open-again") $("#files").click();
  if (id === "sample") step("Reading", async () => show((await call("POST", "/sample")).source));
  if (dataset.download) download(dataset.download);
  if (dataset.settle) {
    event.preventDefault();
    settle(dataset.settle);
  }
});

for (const kind of ["input", "reset"]) {
  document.addEventListener(kind, (event) => {
    if (!event.target.closest("#ask")) return;
    outdate("Sizing pools");
    typing = setTimeout(ask, event.target.type === "number" ? TYPING_MS : 0);
  });
}

document.addEventListener("submit", (event) => {
  event.preventDefault();
  if (event.target.id !== "mend") return ask();
  const question = $("#ask") ? filled($("#ask")) : [];
  step("Reading", async () => {
    await show((await call("POST", `/sources/${source}`, filled(event.target))).source, question);
  });
});

$("#files").addEventListener("change", (event) => {
  upload([...event.target.files]);
  event.target.value = ""; // so that the same file can be chosen again, once it is corrected
});

for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", kind === "dragover");
    if (kind === "drop") upload([...event.dataTransfer.files]);
  });
}

const remembered = new URLSearchParams(location.hash.slice(1));
if (remembered.has("source")) {
  const name = encodeURIComponent(remembered.get("source"));
  remembered.delete("source");
  $("#open").hidden = true;
  step("Reading", () => show(name, [...remembered])).then(() => {
    $("#open").hidden = source !== null;
  });
}
