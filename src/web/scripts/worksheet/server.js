// Asks the practice server about one question.

/**
 * The server's reply, or an error that can be shown as it is.
 * @param {string} address
 * @param {Record<string, string | number | boolean>} query
 * @param {string} submission All of it goes, since an answer may follow from the others.
 * @returns {Promise<any>}
 */
export async function ask(address, query, submission) {
  const url = new URL(address, location.href);
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, `${value}`);
  const response = await fetch(url, { method: "POST", body: submission }).catch(() => undefined);
  if (!response) return new Error("The server does not answer. Your work is safe in this browser.");
  if (response.ok) return response.json();
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  return new Error(page.querySelector(".notice")?.textContent ?? response.statusText);
}
