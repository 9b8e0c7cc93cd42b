/** The entry point, for a Streamlit component and for the offline report alike. */
import { AheadDelivery } from "./ahead.js";
import { adoptPalette, element } from "./dom.js";
import { Duality } from "./duality.js";
import { Editor } from "./editor.js";
import { tabMailbox } from "./mailbox.js";
import { Player } from "./player.js";
import { Shell } from "./shell.js";
import { SnapStage } from "./snap_stage.js";
import { Stage } from "./stage.js";
import { Sweep } from "./sweep.js";

/** @typedef {(name: string, value: unknown) => void} Send */

const WIDGETS = {
  ahead: AheadDelivery,
  duality: Duality,
  editor: Editor,
  player: Player,
  shell: Shell,
  snap: SnapStage,
  stage: Stage,
  sweep: Sweep,
};
const mounted = new WeakMap();

/**
 * Streamlit calls this again for new data or a new theme, so a widget is built only once.
 * @param {{parentElement: HTMLElement, data: {widget: keyof typeof WIDGETS, key?: string}, setTriggerValue?: Send, setStateValue?: Send, listen?: Send}} component
 */
export default function mount({ parentElement, data, setTriggerValue, setStateValue, listen }) {
  let entry = mounted.get(parentElement);
  if (!entry) {
    const root = element("div", { class: `snlp ${data.widget}` });
    parentElement.append(root);
    entry = { root, life: new AbortController() };
    entry.widget = new WIDGETS[data.widget](
      root,
      (name, value) => entry.send?.(name, value),
      entry.life.signal,
    );
    mounted.set(parentElement, entry);
  }
  // Only the shell talks to Streamlit. Outside the app there is no key, and the page itself may listen.
  const post = data.key ? tabMailbox.post.bind(tabMailbox, data.key) : listen;
  /** @type {Send} */
  const trigger = (name, value) => {
    // Streamlit forgets a widget that has no state when a request names another page, and its mail with it.
    if (!entry.hasState) setStateValue?.("mounted", true);
    entry.hasState = true;
    setTriggerValue?.(name, value);
  };
  entry.send = data.widget === "shell" ? trigger : post;
  entry.widget.update(data, adoptPalette(entry.root));
  const call = {};
  entry.latestCall = call;
  return () => {
    // Streamlit also cleans up after a call that newer data overtook while this script was loading.
    if (entry.latestCall !== call) return;
    entry.life.abort();
    entry.root.remove();
    mounted.delete(parentElement);
  };
}
