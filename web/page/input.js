// Mouse, touch and keyboard events, handed to the program.

import { keyboard, stage } from "./dom.js";

/** @typedef {import("./program.js").Host} Host */
/** @typedef {import("./screen.js").Screen} Screen */

/** With Ctrl or Cmd, these are the program's. The rest stay the browser's. */
const OWN_SHORTCUTS = ["s", "o", "p", "z", "y", "a", "g"];
const LINE_PX = 40;

/** In a frame that has not been clicked or tapped, the wheel and fingers are scrolling the page around it. */
function isPassedBy() {
  return parent !== window && !document.hasFocus();
}

/**
 * @param {Host} host
 * @param {MouseEvent | KeyboardEvent} event
 */
function modifiers(host, event) {
  host.modifiers(event.altKey, event.ctrlKey, event.shiftKey, event.metaKey);
}

/**
 * @param {Host} host
 * @param {Screen} screen
 */
export function listenForPointers(host, screen) {
  const pass = (/** @type {PointerEvent} */ event) => {
    const [x, y] = [event.clientX * screen.pixelRatio, event.clientY * screen.pixelRatio];
    const [isTouch, isDown] = [event.pointerType === "touch", event.type === "pointerdown"];
    if (isTouch && isPassedBy()) return;
    modifiers(host, event);
    if (isTouch) host.touch(event.pointerId, event.type, x, y);
    // The first finger is also the pointer.
    if (event.isPrimary) {
      if (event.type !== "pointercancel") host.pointer_moved(x, y);
      if (event.type !== "pointermove") host.pointer_button(x, y, Math.max(event.button, 0), isDown);
      if (isTouch && !isDown && event.type !== "pointermove") host.pointer_gone();
    }
    if (isDown) {
      screen.wasTouchedOrTyped = true;
      stage.setPointerCapture(event.pointerId);
    }
    screen.wake();
  };
  for (const type of /** @type {const} */ (["pointerdown", "pointermove", "pointerup", "pointercancel"])) {
    stage.addEventListener(type, pass);
  }
  stage.addEventListener("pointerleave", (event) => {
    if (event.pointerType !== "touch") host.pointer_gone();
    screen.wake();
  });
  // Left to itself, a press would take the focus from the keyboard's field.
  stage.addEventListener("mousedown", (event) => {
    event.preventDefault();
    screen.focus();
  });
  const claimTouches = () => (stage.style.touchAction = isPassedBy() ? "auto" : "none");
  addEventListener("focus", claimTouches);
  addEventListener("blur", claimTouches);
  claimTouches();
  stage.addEventListener("contextmenu", (event) => event.preventDefault());
  const wheel = (/** @type {WheelEvent} */ event) => {
    if (isPassedBy()) return;
    event.preventDefault();
    const unit = screen.pixelRatio * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PX);
    modifiers(host, event);
    host.wheel(event.deltaX * unit, event.deltaY * unit);
    screen.wake();
  };
  stage.addEventListener("wheel", wheel, { passive: false });
}

/**
 * @param {Host} host
 * @param {Screen} screen
 */
export function listenForKeys(host, screen) {
  addEventListener("keydown", (event) => {
    const isShortcut = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    const isCharacter = [...event.key].length === 1;
    const isTheBrowsers =
      (isShortcut && isCharacter && !OWN_SHORTCUTS.includes(event.key.toLowerCase())) ||
      (isShortcut && event.key === "F5") ||
      (event.altKey && !isCharacter && !screen.isTyping) ||
      (event.key === "Tab" && !screen.isTyping) ||
      ["F11", "F12"].includes(event.key);
    if (event.isComposing || isTheBrowsers) return;
    screen.wasTouchedOrTyped = true;
    modifiers(host, event);
    if (event.key === "F5") screen.fill();
    const isKnown = host.key(event.key, true);
    if (isCharacter && !isShortcut) host.text(event.key);
    if (isKnown || isCharacter) event.preventDefault();
    screen.wake();
  });
  addEventListener("keyup", (event) => {
    modifiers(host, event);
    host.key(event.key, false);
    screen.wake();
  });
  // What an input method or a touch keyboard types comes with no key.
  const takeText = () => {
    if (keyboard.value) host.text(keyboard.value);
    keyboard.value = "";
    screen.wake();
  };
  keyboard.addEventListener("compositionend", takeText);
  keyboard.addEventListener("input", (event) => {
    if (!(event instanceof InputEvent && event.isComposing)) takeText();
  });
  for (const type of ["copy", "cut"]) {
    document.addEventListener(type, () => {
      if (keyboard.value) return;
      host.copy(type === "cut");
      screen.wake();
    });
  }
}
