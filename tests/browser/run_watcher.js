// @ts-check
/** It runs before the app, notes each request for a run, and gives the driver `untilSettled`. */
(() => {
  /** The first byte of Streamlit's request for a run: field 11 of its BackMsg. */
  const RERUN_TAG = 0x5a;
  const TICK_MILLISECONDS = 25;
  /** A widget may hold a change back for 150 ms before it asks for a run. */
  const CALM_TICKS = 8;

  const shownRun = () => document.querySelector("[data-run]")?.getAttribute("data-run");
  /** The run that was showing when the page last asked for another. @type {string | null | undefined} */
  let outdatedRun;

  const { send } = WebSocket.prototype;
  /** @param {Parameters<typeof send>[0]} message */
  WebSocket.prototype.send = function (message) {
    if (message instanceof Uint8Array && message[0] === RERUN_TAG) outdatedRun = shownRun();
    send.call(this, message);
  };

  function awaited() {
    if (!shownRun() || shownRun() === outdatedRun) return "the server has not begun the run";
    if (!document.querySelector("[data-test-script-state=notRunning]")) return "the run has not ended";
    if (document.querySelector("[data-unconfirmed]")) return "the server has not confirmed the mail";
    if (!("holdsScriptsBack" in window) && document.querySelector("[data-testid=stSkeleton]"))
      return "a part of the page still waits for its script";
    return "";
  }

  /** @param {number} patience in milliseconds */
  async function untilSettled(patience) {
    const deadline = performance.now() + patience;
    for (let calm = 0; calm < CALM_TICKS; calm = awaited() ? 0 : calm + 1) {
      if (awaited() && performance.now() > deadline) throw new Error(`The page did not settle: ${awaited()}`);
      await new Promise((wake) => setTimeout(wake, TICK_MILLISECONDS));
    }
  }

  Object.assign(window, { untilSettled });
})();
