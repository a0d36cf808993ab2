// Opens files and asks questions. Every figure and sentence comes from the server, as HTML.

const $ = (selector) => document.querySelector(selector);
const token = new URLSearchParams(location.search).get("token");
const tab = crypto.randomUUID();
const TYPING_MS = 150; // a pause so long ends the typing of a number
const DOWNLOAD_MS = 60_000; // by then the browser has taken its own copy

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
    complaint.scrollIntoView({ block: "nearest" });
  }
  showWork("");
}

const filled = (form) => [...new FormData(form)].filter(([, value]) => value !== "");

// The question is the what-if fields that differ from the base case, as pairs of name and value.
function currentQuestion() {
  const question = [];
  for (const field of document.querySelectorAll("#ask [name]")) {
    if (field.type === "checkbox") {
      const value = field.checked ? field.value : (field.dataset.off ?? "no");
      if (field.checked !== field.defaultChecked) question.push([field.name, value]);
    } else if (field.type === "radio") {
      if (field.checked && !field.defaultChecked) question.push([field.name, field.value]);
    } else {
      const changed = field.options ? !field.selectedOptions[0]?.defaultSelected : field.value !== field.defaultValue;
      if (changed && field.value !== "") question.push([field.name, field.value]);
    }
  }
  return question;
}

// The address keeps the files and the question, so that a reload loses neither.
function remember(question) {
  history.replaceState(null, "", `#${new URLSearchParams([["source", source], ...question])}`);
}

function restore(form, question) {
  const values = new Map(question);
  for (const field of form.querySelectorAll("[name]")) {
    if (!values.has(field.name)) continue;
    const value = values.get(field.name);
    if (["radio", "checkbox"].includes(field.type)) field.checked = field.value === value;
    else field.value = value;
    unfold(field);
  }
}

function unfold(field) {
  for (let fold = field.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}

// The question as the address has it. It outlasts a refused file, which has no what-if form.
function rememberedQuestion() {
  return [...new URLSearchParams(location.hash.slice(1))].filter(([name]) => name !== "source");
}

async function show(name, { keepQuestion }) {
  let reply;
  do {
    reply = await call("GET", `/sources/${name}`);
    showWork(reply.task, reply.share);
  } while (!reply.done);
  const question = keepQuestion || reply.corrected ? rememberedQuestion() : [];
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
    if (unread) throw new Error(`${unread.labels[0].textContent} is not filled in fully.`);
    const question = currentQuestion();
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
  const opened = [...answer.querySelectorAll("details[open]")].map((fold) => fold.id);
  const fact = $("#fact"); // she may be typing in it while the rest of the answer comes
  const isTyping = fact === document.activeElement;
  answer.innerHTML = html;
  if (fact && $("#fact")) $("#fact").replaceWith(fact);
  if (isTyping) fact.focus();
  answer.classList.remove("old");
  for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
}

function upload(files) {
  if (!files.length) return;
  step("Copying the files", async () => {
    const { mostBytes, mostFiles, tooMuch } = $("#files").dataset;
    const bytes = files.reduce((sum, file) => sum + file.size, 0);
    if (bytes > Number(mostBytes) || files.length > Number(mostFiles)) throw new Error(tooMuch);
    const { drop } = await call("POST", "/drops");
    for (const [at, file] of files.entries()) {
      showWork(`Copying ${file.name}`, at / files.length);
      await file.slice(0, 1).arrayBuffer().catch(() => {
        throw new Error(`${file.name} cannot be read. If it is a folder, drop the files in it.`);
      });
      await call("PUT", `/drops/${drop}`, [["name", file.name]], file);
    }
    const opened = await call("POST", `/drops/${drop}`, [["earlier", source ?? ""]]);
    await show(opened.source, { keepQuestion: false });
  });
}

async function download(what) {
  try {
    const { file, headers } = await call("GET", `/sources/${source}/${what}`, currentQuestion());
    const link = document.createElement("a");
    link.href = URL.createObjectURL(file);
    link.download = decodeURIComponent(headers.get("content-disposition").split("''")[1]);
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
  } catch (error) {
    if (!(error instanceof Replaced)) say($("#failure"), error.message);
  }
}

// Go to a field. Where `column:volume` has none of its own, go to the one that adds a column.
function settle(name) {
  const field = document.getElementById(name) ?? document.getElementById(name.split(":")[0]);
  if (!field) return say($("#failure"), "That can be set once the files are read, or in their Settings sheet.");
  unfold(field);
  field.focus();
}

function readAgain(choices) {
  step("Reading", async () => {
    const opened = await call("POST", `/sources/${source}`, choices);
    await show(opened.source, { keepQuestion: true });
  });
}

// Paper cannot be unfolded, so the folds are opened for it. Optional ones stay as she left them.
addEventListener("beforeprint", () => {
  const folds = [...document.querySelectorAll("details:not([open], .optional)")].filter((fold) => !fold.closest("form"));
  for (const fold of folds) fold.open = true;
  addEventListener("afterprint", () => folds.forEach((fold) => (fold.open = false)), { once: true });
});

document.addEventListener("click", (event) => {
  const { id, dataset } = event.target.closest("button, a") ?? event.target;
  if (id === "choose" || id === "open-again") $("#files").click();
  if (id === "sample") {
    step("Reading", async () => show((await call("POST", "/sample")).source, { keepQuestion: false }));
  }
  if (id === "forget") readAgain([]);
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
    typing = setTimeout(ask, event.target.type === "text" ? TYPING_MS : 0);
  });
}

document.addEventListener("submit", (event) => {
  event.preventDefault();
  let form = event.target;
  // The field beside the leading question stands in for one of the two forms' own.
  if (form.dataset.fills) {
    const field = document.getElementById(form.dataset.fills);
    field.value = $("#fact").value;
    form = field.form;
  }
  if (form.id === "mend") readAgain(filled(form));
  else ask();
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
  $("#open").hidden = true;
  step("Reading", () => show(name, { keepQuestion: true })).then(() => {
    $("#open").hidden = source !== null;
  });
}
