// @ts-check
/** One tab's side of the exchange with Python: it takes in the shell's orders, and makes up the next mail. */

/**
 * @typedef {object} Orders
 * @property {string} visit changes when the server has forgotten this tab
 * @property {number} heard the number of the last letter that Python has carried out
 * @property {import("./keeper.js").Holdings | null} holdings null until the visit has heard what is stored
 * @property {import("./keeper.js").Bookmark | null} bookmark
 */

export const TO_SHELL = "shell";

export class Courier {
  visit = "";
  /** What a new visit must hear before anything else. @type {object | null} */
  greeting = null;

  /** @param {import("./mailbox.js").Mailbox} mailbox @param {import("./keeper.js").Keeper} keeper */
  constructor(mailbox, keeper) {
    this.mailbox = mailbox;
    this.keeper = keeper;
  }

  /** @param {Orders} orders */
  receive({ visit, heard, holdings, bookmark }) {
    const { mailbox, keeper } = this;
    if (visit !== this.visit) {
      this.visit = visit;
      mailbox.startOver();
      this.greeting = keeper.greet();
    }
    if (!holdings) return;
    this.greeting = null;
    for (const { name, value } of mailbox.confirm(heard)) if (name === "news") keeper.told(value);
    keeper.hold(holdings);
    this.store();
    if (bookmark) keeper.mark(bookmark);
  }

  /** Bring the shelf up to date, and post what Python does not know of it. */
  store() {
    const { mailbox, keeper } = this;
    if (!this.visit || this.greeting) return;
    const news = keeper.store();
    if (keeper.hasStoredAll(news)) mailbox.markSaved();
    const isUnderWay = mailbox.after().some(({ name }) => name === "news");
    if (!isUnderWay && keeper.isWorthTelling(news)) mailbox.post(TO_SHELL, "news", news);
  }

  /** All that Python has yet to hear, or null if there is nothing. */
  get mail() {
    const { visit, greeting, mailbox } = this;
    const letters = mailbox.after();
    return visit && (greeting || letters.length) ? { visit, heard: mailbox.heard, greeting, letters } : null;
  }
}
