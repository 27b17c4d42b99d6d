// The kernel takes this module for Pyodide. It starts the real one with the course installed, so
// that a notebook needs no install cell, and tells progress.js how far it has come.
import { keep, recall, restore } from "./bytecode.js";

/** @param {string} path */
const here = (path) => new URL(path, import.meta.url).href;

/** @param {object} news As page/progress.js expects it. */
const report = (news) => self.postMessage({ survperm: news });

/**
 * Count what is fetched while `work` runs.
 * @template T
 * @param {() => Promise<T>} work
 */
async function countingBytes(work) {
  const plainFetch = self.fetch;
  let bytes = 0;
  self.fetch = async (...request) => {
    const response = await plainFetch(...request);
    const counter = new WritableStream({
      write(chunk) {
        bytes += chunk.length;
        report({ bytes });
      },
    });
    // Pyodide reads the original, and reports a download that breaks off.
    response.clone().body?.pipeTo(counter).catch(() => {});
    return response;
  };
  try {
    return await work();
  } finally {
    self.fetch = plainFetch;
  }
}

/** @param {string} path */
async function fetchFresh(path) {
  const response = await fetch(here(path), { cache: "no-cache" });
  if (!response.ok) throw new Error(`Could not fetch ${path}.`);
  return response;
}

/**
 * Pyodide only logs a library that fails to arrive, and the learner would meet an ImportError.
 * @param {string[]} wanted Names, and wheels' addresses.
 * @param {string[]} loaded
 */
function checkLoaded(wanted, loaded) {
  /** @param {string} name */
  const plain = (name) => name.replace(/^.*\/([^-]+)-.*$/, "$1").replaceAll("_", "-");
  const absent = wanted.map(plain).filter((name) => !loaded.map(plain).includes(name));
  if (absent.length) throw new Error(`Could not fetch ${absent.join(", ")}.`);
}

/**
 * Run one of the Python files beside this one, and give its names.
 * @param {any} pyodide
 * @param {string} name
 */
async function runFile(pyodide, name) {
  const globals = pyodide.toPy({ __name__: name });
  const source = await (await fetchFresh(`${name}.py`)).text();
  pyodide.runPython(source, { globals, filename: `${name}.py` });
  return globals;
}

/** @param {object} options What the kernel would give to Pyodide. */
async function start(options) {
  const plan = await (await fetchFresh("plan.json")).json();
  const indexURL = here(plan.pyodide);
  const packages = [...plan.atStart, ...plan.wheels.map(here)];
  const real = await import(`${indexURL}pyodide.mjs`);
  const kept = await recall(real.version);
  const settings = { ...options, indexURL, packages };
  const pyodide = await (kept
    ? real.loadPyodide({ ...settings, stdLibURL: URL.createObjectURL(kept.stdlib) })
    : countingBytes(() => real.loadPyodide(settings)));
  checkLoaded(packages, Object.keys(pyodide.loadedPackages));
  report({ stage: "starting" });
  restore(pyodide, kept);

  const offer = (await runFile(pyodide, "on_demand")).get("offer");
  for (const { name, wheel, sha256 } of plan.onDemand) {
    const locked = pyodide.lockfile.packages[name];
    const url = wheel ? here(wheel) : indexURL + locked.file_name;
    offer(name, url, sha256 ?? locked.sha256, (/** @type {string} */ library) =>
      report({ stage: library ? "library" : "ready", library }),
    );
    pyodide.loadedPackages[name] = "default channel"; // or the kernel would fetch it too
  }
  await runFile(pyodide, "imports");
  const compiled = (await runFile(pyodide, "bytecode")).get("compiled");
  keep(pyodide, compiled, () => report({ isKept: true })).catch(console.warn);
  return pyodide;
}

/** @param {object} options */
export async function loadPyodide(options) {
  try {
    report({ stage: "fetching" });
    return await start(options);
  } catch (error) {
    report({ error: String(error) });
    throw error;
  }
}
