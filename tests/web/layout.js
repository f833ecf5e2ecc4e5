// What is wrong with the layout of a page, at the window's present width.
() => {
  const faults = [];
  const width = document.documentElement.clientWidth;
  const named = (element) => `<${element.localName}> ${element.textContent.trim().slice(0, 40)}`;
  if (document.documentElement.scrollWidth > width) faults.push("the page scrolls sideways");

  // An element is in reach if it is inside the window, or inside what its own box scrolls over.
  const reach = (element) => {
    for (let box = element.parentElement; box !== document.body; box = box.parentElement) {
      const overflow = getComputedStyle(box).overflowX;
      const { left, right } = box.getBoundingClientRect();
      if (overflow === "auto") return [left, left + box.clientLeft + box.scrollWidth];
      if (overflow !== "visible") return [left, right];
    }
    return [0, width];
  };
  const wanted = "a, input, select, textarea, button, math, img, svg, table, pre, dt, dd, p, .scroll";
  for (const element of document.body.querySelectorAll(wanted)) {
    const { left, right } = element.getBoundingClientRect();
    if (right === left || !element.checkVisibility()) continue;
    const [least, most] = reach(element);
    if (left < least - 1 || right > most + 1) faults.push(`out of reach: ${named(element)}`);
  }

  for (const period of document.querySelectorAll(".period")) {
    const holder = period.closest("dd, p, td") ?? period;
    const fractions = [...holder.querySelectorAll("mfrac")].map((each) => each.getBoundingClientRect());
    const touches = (bar) => fractions.some((box) =>
      box.left < bar.right && bar.left < box.right && box.top < bar.top + 1 && bar.top < box.bottom + 2);
    if ([...period.getClientRects()].some(touches)) faults.push(`a bar touches: ${named(period)}`);
  }
  return faults;
}
