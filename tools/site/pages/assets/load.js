// Records that the build stored with `store_record`, each loaded once and only when asked for.
/* exported loadRecord */

/** @type {Map<string, Promise<any>>} */
const loadedRecords = new Map();

/** @param {string} address */
function loadRecord(address) {
  const record =
    loadedRecords.get(address) ??
    new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), { src: address, record: null });
      script.onload = () => resolve(script.record);
      script.onerror = () => {
        loadedRecords.delete(address); // so that the next try asks again
        reject(new Error(`Could not load ${address}.`));
      };
      document.head.append(script);
    });
  loadedRecords.set(address, record);
  return record;
}
