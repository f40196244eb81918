import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launch, serveApp, visit } from "./browser.js";

/** One server and one browser for a file of tests. `open` gives a new page at a fragment, and `address` its URL. */
export function useApp() {
  const visits = [];
  let browser;
  let server;

  beforeAll(async () => {
    server = await serveApp();
    browser = await launch();
  });

  afterAll(async () => {
    await browser?.close();
    await server?.stop();
  });

  // Whatever a test did, the page kept to its own origin and raised no error.
  afterEach(async () => {
    const seen = visits.splice(0);
    for (const { page } of seen) await page.context().close();
    for (const { requests, errors } of seen) {
      expect(requests).toContain(`${server.url}worker.js`);
      expect(requests.filter((url) => !url.replace(/^blob:/, "").startsWith(server.url))).toEqual([]);
      expect(errors).toEqual([]);
    }
  });

  const address = (fragment) => server.url + fragment;

  async function open(fragment, options) {
    visits.push(await visit(browser, address(fragment), options));
    return visits.at(-1).page;
  }

  return { open, address };
}
