// Brings the controls back after Back, and with them what they show. A browser would restore them
// without telling the page, so all have autocomplete="off", and the history's entry keeps their settings.

const controls = [...document.querySelectorAll("input, select")];
const property = (control) => (control.type === "checkbox" ? "checked" : "value");

const remember = () => history.replaceState(controls.map((control) => control[property(control)]), "");

// restore goes in the page's order, in which a selector comes after those that decide its options.
function restore(settings) {
  controls.forEach((control, i) => {
    const isOffered = control.options ? [...control.options].some((option) => option.value === settings[i]) : true;
    if (!isOffered || control[property(control)] === settings[i]) return;
    control[property(control)] = settings[i];
    control.dispatchEvent(new Event("change"));
  });
}

addEventListener("load", () => {
  const wentBack = performance.getEntriesByType("navigation")[0]?.type === "back_forward";
  if (wentBack && history.state?.length === controls.length) restore(history.state);
  remember();
  // A click on a link comes before the page is left.
  for (const type of ["change", "click", "keyup", "hashchange"]) addEventListener(type, remember);
});
