// Ties the page together: each edit is rendered, shown, and written into the address.
import { Editor, htmlViewer } from './editor.js';
import { find, problemButton, showTabs } from './elements.js';
import { Engine, type Outcome, type Problem } from './engine.js';
import { ENTRY, fromFragment, type Project, STATE, toFragment } from './project.js';
import { firstSample, samples } from './samples.js';

/** A pause in typing this long starts a render. */
const PAUSE_MS = 120;

const fileTabs = find('files', HTMLElement);
const sampleMenu = find('samples', HTMLSelectElement);
const pathField = find('path', HTMLInputElement);
const nameField = find('new-file', HTMLInputElement);
const removeButton = find('remove', HTMLButtonElement);
const shareButton = find('share', HTMLButtonElement);
const preview = find('preview', HTMLIFrameElement);
const htmlPanel = find('html', HTMLElement);

let project = structuredClone(firstSample);
let openFile = ENTRY;
let problems: Problem[] = [];
let timer: number | undefined;

const engine = new Engine(showOutcome);
const showHtml = htmlViewer(htmlPanel);
const editor = new Editor(find('editor', HTMLElement), (file, text) => {
  project.files[file] = text;
  changed();
});

async function writeAddress(): Promise<void> {
  history.replaceState(null, '', `#${await toFragment(project)}`);
}

function changed(): void {
  sampleMenu.value = '';
  clearTimeout(timer);
  timer = setTimeout(() => {
    engine.render(project);
    void writeAddress();
  }, PAUSE_MS);
}

function open(file: string): void {
  openFile = file;
  editor.open(file, project.files[file] ?? '');
  showTabs(fileTabs, [...Object.keys(project.files).filter((name) => name !== STATE), STATE], file, open);
  removeButton.hidden = file === ENTRY || file === STATE;
  markProblems();
}

function markProblems(): void {
  editor.mark(problems.filter(({ file }) => file === openFile));
  const faulty = new Set(problems.map(({ file }) => file));
  for (const tab of fileTabs.children) tab.classList.toggle('faulty', faulty.has(tab.textContent ?? ''));
}

function visit(problem: Problem): void {
  if (problem.file === undefined || !Object.hasOwn(project.files, problem.file)) return;
  open(problem.file);
  editor.focus(problem);
}

/** After a failure the last good page stays, dimmed. */
function showOutcome(outcome: Outcome): void {
  problems = 'problems' in outcome ? outcome.problems : [];
  markProblems();
  find('problems', HTMLElement).replaceChildren(...problems.map((it) => problemButton(it, () => visit(it))));
  find('result', HTMLElement).classList.toggle('stale', problems.length > 0);
  const status = find('status', HTMLElement);
  if ('problems' in outcome) {
    status.textContent = problems.length === 1 ? '1 problem' : `${problems.length} problems`;
    return;
  }
  preview.srcdoc = outcome.html;
  showHtml(outcome.html);
  const bytes = new Blob([outcome.html]).size.toLocaleString('en');
  status.textContent = `${bytes} bytes, compiled and rendered in ${outcome.milliseconds.toFixed(1)} ms`;
}

function showView(name: string): void {
  showTabs(find('views', HTMLElement), ['Preview', 'HTML'], name, showView);
  preview.hidden = name !== 'Preview';
  htmlPanel.hidden = name !== 'HTML';
}

function load(next: Project): void {
  project = structuredClone(next);
  problems = [];
  pathField.value = project.requestPath;
  open(ENTRY);
  engine.render(project);
}

async function loadAddress(): Promise<void> {
  const linked = await fromFragment(location.hash.slice(1));
  sampleMenu.selectedIndex = linked ? 0 : 1;
  load(linked ?? firstSample);
}

function addFile(name: string): void {
  const isValid = /^[\w/-]+\.(html|css)$/.test(name);
  nameField.setCustomValidity(isValid ? '' : 'Use a name such as user-card.html or user-card.css');
  if (!nameField.reportValidity()) return;
  nameField.value = '';
  project.files[name] ??= '';
  open(name);
  editor.focus();
  changed();
}

sampleMenu.append(...Object.keys(samples).map((name) => new Option(name)));
sampleMenu.onchange = () => {
  // A new history entry, so that Back returns to what was being edited.
  history.pushState(null, '', location.href);
  load(samples[sampleMenu.value] ?? firstSample);
  void writeAddress();
};
pathField.oninput = () => {
  project.requestPath = pathField.value;
  changed();
};
nameField.onkeydown = (event) => {
  nameField.setCustomValidity('');
  if (event.key !== 'Enter') return;
  event.preventDefault();
  addFile(nameField.value.trim());
};
removeButton.onclick = () => {
  if (project.files[openFile] && !confirm(`Delete ${openFile}?`)) return;
  delete project.files[openFile];
  open(ENTRY);
  changed();
};
shareButton.onclick = async () => {
  await writeAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    shareButton.textContent = 'Copied';
  } catch {
    shareButton.textContent = 'Copy the address';
  }
  setTimeout(() => shareButton.replaceChildren('Copy link'), 2000);
};
addEventListener('hashchange', loadAddress);

showView('Preview');
await loadAddress();
