// Builds elements. Text is only ever added as text.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className !== "") made.className = className;
  made.append(...children);
  return made;
}

export function byId<Type extends HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export function button(label: string, act: () => unknown): HTMLButtonElement {
  const made = element("button", "", label);
  made.type = "button";
  made.onclick = act;
  return made;
}

/** Lets something that is no button be pressed, by pointer or by keyboard. */
export function makePressable(target: HTMLElement | SVGElement, label: string, act: () => unknown): void {
  target.setAttribute("role", "button");
  target.setAttribute("tabindex", "0");
  target.setAttribute("aria-label", label);
  const press = (event: Event): void => {
    if (event instanceof KeyboardEvent && event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    event.stopPropagation();
    act();
  };
  target.addEventListener("click", press);
  target.addEventListener("keydown", press);
}

export function saveButton(name: string, contents: string): HTMLButtonElement {
  return button(`Save ${name}`, () => {
    const link = element("a");
    link.href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
  });
}

/** A browser lays out a very long text slowly. */
export function code(text: string, className = ""): HTMLPreElement {
  const longest = 50_000;
  const block = element(
    "pre",
    className,
    text.length > longest ? text.slice(0, longest) + " …" : text.trimEnd(),
  );
  block.tabIndex = 0;
  return block;
}

/** Shows what the work makes, or why it failed. */
export async function fill(place: HTMLElement, work: () => Promise<(Node | string)[]>): Promise<void> {
  place.setAttribute("aria-busy", "true");
  try {
    place.replaceChildren(...(await work()));
  } catch (failure) {
    place.replaceChildren(code(failure instanceof Error ? failure.message : String(failure), "message"));
  }
  place.removeAttribute("aria-busy");
}
