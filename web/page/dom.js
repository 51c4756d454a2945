// The page's elements.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

export const stage = element("stage", HTMLElement);
/** Unseen. It has the focus while something is typed, for input methods and touch keyboards. */
export const keyboard = element("keyboard", HTMLTextAreaElement);
export const chooser = element("chooser", HTMLInputElement);
export const progress = element("progress", HTMLProgressElement);

/**
 * Covers the page with a message, or with none uncovers it.
 * @param {string} [text]
 */
export function notice(text) {
  element("notice", HTMLElement).hidden = text === undefined;
  element("message", HTMLElement).textContent = text ?? "";
}

/**
 * The device that draws on a canvas, if that is by WebGPU and the browser tells.
 * @param {HTMLCanvasElement} canvas
 */
export function webGpuDevice(canvas) {
  const context = /** @type {GPUCanvasContext | null} */ (canvas.getContext("webgpu"));
  return context?.getConfiguration?.()?.device;
}
