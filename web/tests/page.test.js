// The site as a student uses it, on each API. Places are CSS pixels of a page that is 1280 by 720.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, describe, test } from "node:test";
import zlib from "node:zlib";
import { PNG } from "pngjs";
import { desktop, difference, eventually, start } from "./site.js";

/** @typedef {import("./site.js").Page} Page */

const { folder, site, address, visit, stop } = await start();
after(stop);

/** @type {Record<"conventions" | "direct3d" | "fileMenu" | "copyALink" | "save" | "useAsCamera" | "exportALesson" | "closeWelcome" | "lessonsMenu" | "firstLesson" | "solution", [number, number]>} */
const AT = { conventions: [860, 19], direct3d: [850, 95], fileMenu: [995, 19], copyALink: [1000, 265], save: [424, 433], useAsCamera: [340, 556], exportALesson: [1000, 265], closeWelcome: [1241, 79], lessonsMenu: [1120, 19], firstLesson: [1100, 112], solution: [177, 685] };

const hash = (/** @type {Page} */ page) => page.evaluate(() => location.hash);

/**
 * @param {Page} page
 * @param {string[]} words for `capture`
 */
async function showsCapture(page, ...words) {
  const size = await page.evaluate(() => [innerWidth, innerHeight].map((side) => side * devicePixelRatio).join("x"));
  const expected = desktop("capture", ...words, "--size", size, "-o", "-");
  await eventually(async () => {
    const share = difference(await page.screenshot(), expected);
    assert.ok(share < 0.002, `${share} of the pixels differ`);
  });
}

/**
 * @param {Page} page
 * @param {() => Promise<void>} act
 */
async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download", { timeout: 90_000 }), act()]);
  const file = path.join(folder, download.suggestedFilename());
  await download.saveAs(file);
  return file;
}

/**
 * @param {Page} page
 * @param {[number, number][]} places
 */
async function click(page, ...places) {
  for (const [x, y] of places) {
    await page.mouse.move(x, y);
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
    await page.mouse.click(x, y);
    await page.waitForTimeout(700);
  }
}

/**
 * Moves each finger from its first place to its second.
 * @param {Page} page
 * @param {[number, number, number, number][]} fingers
 */
async function swipe(page, ...fingers) {
  const session = await page.context().newCDPSession(page);
  for (let step = 0; step <= 6; step++) {
    const touchPoints = fingers.map(([x, y, toX, toY], id) => ({ id, x: x + ((toX - x) * step) / 6, y: y + ((toY - y) * step) / 6 }));
    await session.send("Input.dispatchTouchEvent", { type: step ? "touchMove" : "touchStart", touchPoints });
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

/**
 * On the presented Z-fighting page, the share of red among the red and green pixels of each of the six buffers.
 * @param {Buffer} screenshot
 */
function wrongInEachBuffer(screenshot) {
  const { width, height, data } = PNG.sync.read(screenshot);
  const counts = Array.from({ length: 6 }, () => ({ red: 0, green: 0 }));
  for (let at = 0; at < data.length; at += 4) {
    const [x, y] = [(at / 4) % width, Math.floor(at / 4 / width)];
    const count = counts[Math.floor((3 * x) / width) + (y > 0.56 * height ? 3 : 0)];
    const colour = data.readUIntBE(at, 3);
    if (count && colour === 0x961848) count.red++;
    if (count && colour === 0xb2e4d0) count.green++;
  }
  return counts.map(({ red, green }) => red / (red + green));
}

const COURSE = {
  "week 1.toml": 'title = "<b>One</b> & more"\nmodel = "parts/tile.obj"\n[[step]]\ntitle = "A tile"\n[[step]]\ntitle = "Half way"\nmorph = 0.5\n',
  "parts/tile.obj": "mtllib tile.mtl\nusemtl a\nv 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n",
  "parts/tile.mtl": "newmtl a\nmap_Kd tile.png\n",
  "parts/tile.png": desktop("capture", "--page", "interpolation", "--view", "camera", "--size", "64x48", "-o", "-"),
};
const own = (/** @type {string} */ name) => path.join(folder, "course", name);
fs.mkdirSync(own("parts"), { recursive: true });
for (const [name, contents] of Object.entries(COURSE)) fs.writeFileSync(own(name), contents);
desktop("publish", own("week 1.toml"), "--output", site);

test("the site is at most 3.5 MB gzipped", () => {
  const names = fs.readdirSync(site, { recursive: true, encoding: "utf8" }).map((name) => path.join(site, name));
  const sizes = names.filter((name) => fs.statSync(name).isFile()).map((name) => zlib.gzipSync(fs.readFileSync(name)).length);
  assert.ok(sizes.reduce((sum, size) => sum + size) <= 3.5e6);
});

test("with neither API, the page says so", () =>
  visit("none", "index.html", (page) => page.getByText("neither WebGPU nor WebGL2").waitFor()));

for (const api of /** @type {const} */ (["webgpu", "webgl2"])) {
  describe(api, () => {
    test("a link draws what capture draws, on any page, at any size and pixel ratio", () =>
      visit(api, "index.html#perspective=45,16/9,0.1,100&eye=2,3,8", async (page) => {
        await showsCapture(page, "--perspective", "45,16/9,0.1,100", "--eye", "2,3,8");
        await page.setViewportSize({ width: 800, height: 500 });
        for (const link of ["#page=interpolation&strips=2&theme=dark", "#page=buffer", "#page=triangle&convention=vulkan&reversed-z"]) {
          await page.goto(`${address}index.html${link}`);
          await showsCapture(page, page.url());
        }
      }, { viewport: { width: 960, height: 540 }, deviceScaleFactor: 1.5 }));

    test("dragging a slider changes the picture and the address, and then nothing is drawn", () =>
      visit(api, "index.html", async (page) => {
        const before = await page.screenshot();
        await page.mouse.move(144, 287);
        await page.mouse.down();
        await page.mouse.move(170, 287, { steps: 3 });
        await page.mouse.up();
        await page.mouse.move(640, 20);
        await eventually(async () => assert.match(await hash(page), /^#frustum=/));
        assert.ok(difference(before, await page.screenshot()) > 0.005);
        await showsCapture(page, page.url());
        const framesInASecond = () => new Promise((resolve) => {
          let count = 0;
          const request = window.requestAnimationFrame.bind(window);
          window.requestAnimationFrame = (callback) => (count++, request(callback));
          setTimeout(() => resolve(count), 1000);
        });
        await eventually(async () => assert.equal(await page.evaluate(framesInASecond), 0));
        await page.reload();
        await showsCapture(page, page.url());
      }));

    test("a lesson steps by a remote's keys, in full screen, and its link holds the step", () =>
      visit(api, "index.html#open=conventions&step=2", async (page) => {
        await eventually(async () => assert.match(await page.title(), /conventions, step 2/));
        await page.keyboard.press("F5");
        await eventually(async () => assert.ok(await page.evaluate(() => document.fullscreenElement !== null)));
        await page.keyboard.press("PageDown");
        await eventually(async () => assert.equal(await hash(page), "#open=conventions&step=3&present"));
        await page.evaluate(() => document.exitFullscreen());
        await eventually(async () => assert.equal(await hash(page), "#open=conventions&step=3"));
      }));

    test("a model opens with its texture, and a scene and a picture are downloaded", () =>
      visit(api, "index.html", async (page) => {
        const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.keyboard.press("Control+o")]);
        await chooser.setFiles(["parts/tile.png", "parts/tile.obj", "parts/tile.mtl"].map(own));
        await showsCapture(page, own("parts/tile.obj"));
        const scene = await downloaded(page, () => page.keyboard.press("Control+s"));
        assert.match(fs.readFileSync(scene, "utf8"), /model = "tile.obj"/);
        await page.keyboard.press("Control+p");
        await page.waitForTimeout(1000);
        const picture = await downloaded(page, () => click(page, AT.save));
        assert.ok(difference(fs.readFileSync(picture), desktop("capture", own("parts/tile.obj"), "--present", "-o", "-")) < 0.002);
      }));

    test("z-fighting keeps its lesson: 16 bits fail, and of the floats only the reversed is clean at 900 of 1000", () =>
      visit(api, "index.html#open=depth-precision&step=8&present", async (page) => {
        await eventually(async () => {
          // The 24-bit buffers are left out, since SwiftShader's WebGPU gives floats for them.
          const [sixteen = 0, , float = 0, reversedSixteen = 0, , reversedFloat] = wrongInEachBuffer(await page.screenshot());
          assert.ok(Math.min(sixteen, reversedSixteen) > 0.9 && float > 0.05, String([sixteen, reversedSixteen, float]));
          assert.equal(reversedFloat, 0);
        });
      }));

    test("a device that is lost while idle is replaced", () =>
      visit(api, "index.html#morph=0.5", async (page) => {
        await showsCapture(page, "--morph", "0.5");
        const old = await page.locator("canvas").elementHandle();
        await page.evaluate(() => {
          const canvas = document.querySelector("canvas");
          canvas?.getContext("webgl2")?.getExtension("WEBGL_lose_context")?.loseContext();
          /** @type {GPUCanvasContext | null | undefined} */ (canvas?.getContext("webgpu"))?.getConfiguration()?.device.destroy();
        });
        await eventually(async () => assert.equal(await old?.evaluate((canvas) => canvas.isConnected), false));
        await showsCapture(page, "--morph", "0.5");
      }));
  });
}

test("a published course is listed as text, and its lesson fetches what it needs, and again on R", () =>
  visit("webgl2", "course.html", async (page) => {
    await page.getByRole("link", { name: "<b>One</b> & more" }).click();
    await eventually(async () => assert.match(await page.title(), /week 1.toml, step 1 of 2/));
    await page.keyboard.press("PageDown");
    await eventually(async () => assert.equal(await hash(page), "#open=files/week%201.toml&step=2"));
    fs.appendFileSync(own("week 1.toml"), "[[step]]\n");
    desktop("publish", own("week 1.toml"), "--output", site);
    await page.keyboard.press("r");
    await eventually(async () => assert.match(await page.title(), /step 2 of 3/));
    await page.goto(`${address}index.html#model=files/parts/tile.obj`);
    await showsCapture(page, own("parts/tile.obj"));
  }));

test("a newcomer is welcomed until they close it, but not at a link", () =>
  visit("webgl2", "index.html#morph=0", async (page) => {
    await showsCapture(page, "--morph", "0");
    await page.goto(`${address}index.html`);
    const plain = desktop("capture", "--size", "1280x720", "-o", "-");
    await page.locator("#notice").waitFor({ state: "hidden" });
    await eventually(async () => assert.ok(difference(await page.screenshot(), plain) > 0.02));
    await click(page, AT.closeWelcome);
    await page.reload();
    await showsCapture(page);
  }, { isNewcomer: true }));

test("the menu has the site's own lessons first", () =>
  visit("webgl2", "index.html", async (page) => {
    await Promise.all([page.waitForResponse(/course.html/), click(page, AT.lessonsMenu)]);
    await click(page, AT.firstLesson);
    await eventually(async () => assert.match(await page.title(), /week 1.toml, step 1 of/));
  }));

test("a link names the problem that it names on the desktop, and a first try is remembered", () =>
  visit("webgl2", "index.html#practice=pipeline&seed=77&book=shirley", async (page) => {
    await showsCapture(page, "#practice=pipeline&seed=77&book=shirley");
    await click(page, AT.solution);
    await eventually(async () => assert.match(await page.evaluate(() => JSON.stringify(localStorage)), /pipeline = false/));
  }));

test("the reader's book is remembered for the next visit, and holds in a lesson", () =>
  visit("webgl2", "index.html", async (page) => {
    await click(page, AT.conventions);
    await page.waitForTimeout(500);
    await click(page, AT.direct3d);
    await eventually(async () => assert.match(await hash(page), /left-handed-world/));
    await page.goto(page.url().replace(/#.*/, "#open=clipping&step=3"));
    await page.reload();
    await eventually(async () => assert.match(await page.title(), /clipping, step 3/));
    await page.keyboard.press("PageDown");
    await eventually(async () => assert.match(await hash(page), /step=4.*left-handed-world/));
  }));

test("a dropped folder opens, and Back returns from a pasted link to a lesson", () =>
  visit("webgl2", "index.html#theme=dark", async (page) => {
    await page.evaluate(() => navigator.clipboard.writeText("#open=clipping"));
    await page.keyboard.press("Control+v");
    await eventually(async () => assert.equal(await hash(page), "#open=clipping&step=1"));
    await page.goBack();
    await showsCapture(page, "--theme", "dark");
    const session = await page.context().newCDPSession(page);
    for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"])) {
      await session.send("Input.dispatchDragEvent", { type, x: 640, y: 20, data: { items: [], files: [own("parts")], dragOperationsMask: 1 } });
    }
    await showsCapture(page, own("parts/tile.obj"), "--theme", "dark");
  }));

test("textures with one name in two folders stay apart, in any letter case, dropped or published", () => {
  fs.mkdirSync(own("pair/light"), { recursive: true });
  fs.mkdirSync(own("pair/dark"));
  for (const theme of ["light", "dark"]) desktop("capture", "--theme", theme, "--size", "64x36", "-o", own(`pair/${theme}/skin.png`));
  fs.writeFileSync(own("pair/pair.mtl"), "newmtl a\nmap_Kd light/skin.png\nnewmtl b\nmap_Kd dark/SKIN.PNG\n");
  fs.writeFileSync(own("pair/pair.obj"), `${COURSE["parts/tile.obj"].replace("tile.mtl", "pair.mtl")}usemtl b\nv 0 3 0\nf 4/1 3/2 5/3\n`);
  desktop("publish", own("pair/pair.obj"), "--output", site);
  return visit("webgl2", "index.html", async (page) => {
    const session = await page.context().newCDPSession(page);
    await page.goto(`${address}index.html#model=files/pair.obj&theme=dark`);
    await showsCapture(page, own("pair/pair.obj"), "--theme", "dark");
    await page.goto(`${address}index.html#`);
    await showsCapture(page);
    for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"])) {
      await session.send("Input.dispatchDragEvent", { type, x: 640, y: 20, data: { items: [], files: [own("pair")], dragOperationsMask: 1 } });
    }
    await showsCapture(page, own("pair/pair.obj"));
  });
});

test("a figure in a frame lets a finger scroll its page until it is tapped", () => {
  const frame = '<iframe src="index.html#page=normals&present" width="960" height="540"></iframe>';
  fs.writeFileSync(path.join(site, "notes.html"), `<link rel="icon" href="data:,">${frame}<p style="height: 200vh">`);
  return visit("webgl2", "notes.html", async (page) => {
    await page.frameLocator("iframe").locator("canvas").waitFor();
    const figure = () => page.frames()[1]?.evaluate(() => location.hash);
    await swipe(page, [60, 300, 60, 250]);
    await eventually(async () => assert.ok((await page.evaluate(() => scrollY)) > 0));
    assert.equal(await figure(), "#page=normals&present");
    await page.touchscreen.tap(60, 150);
    await swipe(page, [60, 150, 160, 150]);
    await eventually(async () => assert.match((await figure()) ?? "", /view=/));
  }, { hasTouch: true });
});

test("a bad link gives a message over the default scene, and asks for nothing outside the site", async () => {
  const plain = desktop("capture", "--size", "1280x720", "-o", "-");
  await visit("webgl2", "index.html", async (page) => {
    for (const link of ["open=../x.toml", "model=//localhost/x.obj", "open=%2e%2e%2fx.toml", "near=<img src=x>", "perspective=60,1,5,1"]) {
      await page.goto(`${address}index.html#${link}`);
      await eventually(async () => assert.ok(difference(await page.screenshot(), plain) > 0.001, link));
      await page.keyboard.press("Escape");
      await showsCapture(page);
    }
  });
});

test("words are typed, pasted and copied, and unsaved work is not closed without a warning", () =>
  visit("webgl2", "index.html#page=curves", async (page) => {
    await click(page, AT.fileMenu, AT.copyALink);
    await eventually(async () => assert.equal(await page.evaluate(() => navigator.clipboard.readText()), `${address}index.html#page=curves`));
    await page.evaluate(() => navigator.clipboard.writeText("gluPerspective(60, 1.5, 1, 9)"));
    await page.keyboard.press("Control+v");
    await page.waitForTimeout(1500);
    await click(page, AT.useAsCamera);
    await eventually(async () => assert.match(await hash(page), /matrix=/));
    await page.keyboard.press("n");
    await page.locator("#keyboard:focus").waitFor();
    await page.keyboard.type("Near ");
    await page.keyboard.insertText("近平面");
    await eventually(async () => assert.match(await page.title(), /unsaved/));
    const [dialog] = await Promise.all([page.waitForEvent("dialog"), page.close({ runBeforeUnload: true })]);
    assert.equal(dialog.type(), "beforeunload");
    await dialog.dismiss();
    const lesson = await downloaded(page, () => page.keyboard.press("Control+s"));
    assert.match(fs.readFileSync(lesson, "utf8"), /title = "Near 近平面"/);
    await click(page, AT.fileMenu);
    const handout = await downloaded(page, () => click(page, AT.exportALesson));
    assert.match(execFileSync("pdftotext", [handout, "-"]).toString(), /View frustum/);
  }));

test("on a tablet one finger orbits, and two zoom and pan", () =>
  visit("webgl2", "index.html", async (page) => {
    const view = async () => (/frustum-view=([^&]*)/.exec(await hash(page))?.[1] ?? "").split(",").map(Number);
    await swipe(page, [330, 130, 400, 130]);
    await eventually(async () => assert.ok((await view()).length >= 2));
    const [yaw] = await view();
    await swipe(page, [350, 130, 330, 190], [400, 130, 440, 190]);
    await eventually(async () => {
      const [turned, , zoom = 1, , up = 0] = await view();
      assert.ok(turned === yaw && zoom > 1.5 && up !== 0, String(await view()));
    });
  }, { hasTouch: true }));

test("on a phone the cards scroll", () =>
  visit("webgl2", "index.html", async (page) => {
    const top = await page.screenshot();
    await swipe(page, [60, 700, 70, 100]);
    await eventually(async () => assert.ok(difference(top, await page.screenshot()) > 0.03));
    assert.equal(await hash(page), "");
  }, { viewport: { width: 390, height: 760 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true }));
