// Keeps what bytecode.py compiles, in the browser's storage. Python starts without it, if slowly.

/** @typedef {{version: string, stdlib: Blob, sizes: [string, number][], content: Blob}} Kept */

const PREFIX = "/bytecode";
const PAUSE = 5000; // milliseconds
const KEY = import.meta.url; // one host may serve several sites

/**
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest} ask
 * @returns {Promise<any>} Nothing, if the browser refuses.
 */
function inStorage(mode, ask) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("survperm bytecode");
    opening.onupgradeneeded = () => opening.result.createObjectStore("sites");
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("sites", mode);
      const request = ask(transaction.objectStore("sites"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = reject;
      opening.result.close();
    };
  }).catch(() => undefined);
}

/**
 * What the last visit kept, if it had this version of Pyodide.
 * @param {string} version
 */
export async function recall(version) {
  /** @type {Kept | undefined} */
  const kept = await inStorage("readonly", (store) => store.get(KEY));
  if (kept?.version !== version) return undefined;
  try {
    // Read now, since a browser may have lost a file and kept the record of it.
    const stdlib = new Blob([await kept.stdlib.arrayBuffer()]);
    return { stdlib, sizes: kept.sizes, bytes: new Uint8Array(await kept.content.arrayBuffer()) };
  } catch {
    return undefined;
  }
}

/**
 * Put it where Python will look, and have Python write the rest there.
 * @param {any} pyodide
 * @param {Awaited<ReturnType<typeof recall>>} kept
 */
export function restore(pyodide, kept) {
  pyodide.FS.mkdirTree(PREFIX); // Python would make it among the learner's files
  let start = 0;
  for (const [path, size] of kept?.sizes ?? []) {
    pyodide.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    pyodide.FS.writeFile(path, kept?.bytes.subarray(start, (start += size)), { canOwn: true });
  }
  Object.assign(pyodide.pyimport("sys"), { pycache_prefix: PREFIX, dont_write_bytecode: false });
}

/**
 * Keep what has been compiled, and again whenever more has been imported.
 * @param {any} pyodide
 * @param {any} compiled The function of that name in bytecode.py.
 * @param {() => void} onKept
 */
export async function keep(pyodide, compiled, onKept) {
  const modules = pyodide.pyimport("sys").modules;
  for (let count = 0; ; ) {
    await new Promise((resolve) => setTimeout(resolve, PAUSE));
    if (modules.length === count) continue;
    count = modules.length;
    const news = await compiled();
    if (news) {
      /** @type {[BlobPart, [string, Uint8Array<ArrayBuffer>][]]} */
      const [archive, files] = news.toJs();
      news.destroy();
      /** @type {Kept} */
      const record = {
        version: pyodide.version,
        stdlib: new Blob([archive]),
        sizes: files.map(([path, bytes]) => [path, bytes.length]),
        content: new Blob(files.map(([, bytes]) => bytes)),
      };
      await inStorage("readwrite", (store) => store.put(record, KEY));
    }
    onKept();
  }
}
