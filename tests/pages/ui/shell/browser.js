// @ts-check
/** The app's own JavaScript in a browser with several tabs, for a test to drive with lines of JSON. */
import { createInterface } from "node:readline";
import { FakeStore, loadedCourier } from "../../../views/web/stores.js";

let shared = new FakeStore();
/** @type {Map<string, {ofTab: FakeStore, courier: ReturnType<typeof loadedCourier>}>} */
const tabs = new Map();

/** @param {{tab: string, action: string, value: any}} command */
function carryOut({ tab, action, value }) {
  if (action === "clear") {
    shared = new FakeStore();
    tabs.clear();
  }
  const ofTab = tabs.get(tab)?.ofTab ?? new FakeStore();
  const courier = (action !== "load" && tabs.get(tab)?.courier) || loadedCourier(shared, ofTab);
  tabs.set(tab, { ofTab, courier });
  if (action === "close") tabs.delete(tab);
  if (action === "receive") courier.receive(value);
  if (action === "post") courier.mailbox.post(value.to, value.name, value.value);
  if (action === "storage event") courier.store();
  return courier.mail;
}

for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify(carryOut(JSON.parse(line))));
}
