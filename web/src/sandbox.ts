// Runs an emitted program. It gets a worker inside a frame that has no origin, and so no storage, and
// whose policy allows no connection: see static/sandbox.html.
import { button, code, element, saveButton } from "./dom";

export function runner(program: string, name: string): HTMLElement {
  const output = code("", "output");
  output.setAttribute("aria-live", "polite");
  let frame: HTMLIFrameElement | undefined;
  const listen = ({ source, data }: MessageEvent): void => {
    if (source !== frame?.contentWindow) return;
    if (typeof data !== "string" || output.textContent.length > 50_000) return stop();
    output.append(data + "\n");
  };
  const stop = (): void => {
    frame?.remove();
    frame = undefined;
    removeEventListener("message", listen);
    halt.disabled = true;
  };
  const run = (): void => {
    stop();
    output.replaceChildren();
    const fresh = (frame = element("iframe"));
    fresh.hidden = true;
    fresh.sandbox.add("allow-scripts");
    fresh.src = "sandbox.html";
    fresh.onload = () => fresh.contentWindow?.postMessage(program, "*");
    addEventListener("message", listen);
    whole.append(fresh);
    halt.disabled = false;
  };
  const halt = button("Stop the program", stop);
  halt.disabled = true;
  const whole = element(
    "div",
    "runner",
    element("div", "actions", button("Run the program", run), halt, saveButton(name, program)),
    output,
    element("details", "", element("summary", "", "The program"), code(program)),
  );
  return whole;
}
