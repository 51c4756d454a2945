// Prints how long the first frame takes, from the start of navigation until the GPU has finished it, with an empty cache.

import { start } from "./site.js";

/** Runs in the page before its own scripts. */
function watch() {
  const finish = async () => {
    const canvas = document.querySelector("canvas");
    const [gl, gpu] = [canvas?.getContext("webgl2"), /** @type {GPUCanvasContext | null} */ (canvas?.getContext("webgpu"))];
    gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    await gpu?.getConfiguration()?.device.queue.onSubmittedWorkDone();
    document.body.dataset.firstFrame = performance.now().toFixed(0);
  };
  // The notice is hidden as soon as the first frame has been sent.
  const observer = new MutationObserver(() => {
    if (!document.getElementById("notice")?.hidden) return;
    observer.disconnect();
    void finish();
  });
  observer.observe(document, { subtree: true, attributeFilter: ["hidden"] });
}

for (const api of /** @type {const} */ (["webgpu", "webgl2"])) {
  /** @type {number[]} */
  const times = [];
  while (times.length < 5) {
    // A browser of its own has no compiled shaders either.
    const { address, visit, stop } = await start();
    await visit(api, undefined, async (page) => {
      await page.addInitScript(watch);
      // The browser's own start is not the page's.
      await page.waitForTimeout(3000);
      await page.goto(`${address}index.html`);
      times.push(Number(await page.locator("[data-first-frame]").getAttribute("data-first-frame")));
    });
    await stop();
  }
  console.log(`${api}: the first frame after ${times.sort((a, b) => a - b)[2]} ms, of ${times.join(", ")}`);
}
