// @ts-check
/** An invisible widget that stays through all pages. It carries the mail, and hears the clicker. */
import { Clicker } from "./clicker.js";
import { Courier, TO_SHELL } from "./courier.js";
import { readDecimalCommas } from "./decimal_comma.js";
import { Keeper } from "./keeper.js";
import { tabMailbox } from "./mailbox.js";
import { offerChartFormats } from "./plotly_saving.js";

const RESEND_MILLISECONDS = 1000;
/** A large mail gets time to cross a slow line before it is sent again. */
const LETTERS_A_MILLISECOND = 20;
/** Nothing announces that room has come free in the storage. */
const STORE_AGAIN_MILLISECONDS = 2000;

const tabCourier = new Courier(
  tabMailbox,
  new Keeper(
    () => localStorage,
    () => sessionStorage,
  ),
);

/** It outlives the shell, which Streamlit can drop for a moment when pages turn fast. @type {Clicker | undefined} */
let tabClicker;

export class Shell {
  resending = 0;

  /** @param {HTMLElement} root @param {import("./widgets.js").Send} send @param {AbortSignal} signal */
  constructor(root, send, signal) {
    this.send = send;
    tabClicker ??= new Clicker(
      (by) => tabMailbox.post(TO_SHELL, "turn", { by }),
      () => tabMailbox.after().some(({ name }) => name === "turn"),
    );
    this.clicker = tabClicker;
    readDecimalCommas(signal);
    offerChartFormats(root, signal);
    tabMailbox.onPost = () => this.sendMail();
    // A hidden tab catches up when it is shown, and so does not solve along with every edit in another.
    const storeIfShown = () => document.hidden || tabCourier.store();
    window.addEventListener("storage", storeIfShown, { signal });
    document.addEventListener("visibilitychange", storeIfShown, { signal });
    const storing = setInterval(
      () => tabCourier.keeper.waiting.size && tabCourier.store(),
      STORE_AGAIN_MILLISECONDS,
    );
    signal.addEventListener("abort", () => {
      clearInterval(storing);
      clearTimeout(this.resending);
    });
  }

  /** @param {import("./courier.js").Orders & {presenting: boolean, touring: boolean, slide: string}} orders */
  update(orders) {
    const isNewVisit = orders.visit !== tabCourier.visit;
    this.clicker.update(orders);
    tabCourier.receive(orders);
    if (isNewVisit || !this.resending || !tabCourier.mail) this.sendMail();
  }

  /** Send all that is unconfirmed, and again later unless it has been confirmed by then. */
  sendMail() {
    const { mail } = tabCourier;
    clearTimeout(this.resending);
    this.resending = 0;
    // For whatever drives the browser.
    document.documentElement.toggleAttribute("data-unconfirmed", Boolean(mail));
    if (!mail) return;
    this.send("mail", mail);
    const wait = RESEND_MILLISECONDS + JSON.stringify(mail).length / LETTERS_A_MILLISECOND;
    this.resending = setTimeout(() => this.sendMail(), wait);
  }
}
