// Keeps one whole version of the site in the browser. The build puts two constants before this:
// VERSION, and FILES, which maps each file's name to its hash.

// Copies of the site in other folders of the host share the caches.
const FAMILY = `fieldday ${registration.scope} `;
const CACHE = FAMILY + VERSION;

// A file that is missing, or is of another version, fails the whole install, and the last version stays.
addEventListener("install", (event) => event.waitUntil(download().then(() => skipWaiting())));
addEventListener("activate", (event) => event.waitUntil(forgetOthers().then(() => clients.claim())));

addEventListener("fetch", (event) => {
  const [address] = event.request.url.split(/[?#]/);
  const name = address.slice(registration.scope.length) || "index.html";
  if (event.request.method === "GET" && address.startsWith(registration.scope) && FILES.has(name)) {
    event.respondWith(caches.match(name, { cacheName: CACHE }).then((kept) => kept ?? fetch(event.request)));
  }
});

async function download() {
  const get = async ([name, hash]) => {
    // Some hosts add their own lines to a page.
    const response = await fetch(name, { cache: "no-cache", integrity: name === "index.html" ? "" : hash });
    if (!response.ok) throw new Error(`The server answered ${response.status} for ${name}.`);
    // A copy, since a response that was redirected may not answer a navigation.
    return [name, new Response(await response.blob())];
  };
  const files = await Promise.all([...FILES].map(get));
  const cache = await caches.open(CACHE);
  await Promise.all(files.map(([name, response]) => cache.put(name, response)));
}

async function forgetOthers() {
  const others = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
}
