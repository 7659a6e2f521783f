// Small pieces of the page. Text only ever enters as a text node, never as markup.

const $ = (selector) => document.querySelector(selector);
const $$ = (selector) => [...document.querySelectorAll(selector)];

const present = (children) => [children].flat(3).filter((child) => child || child === 0);

/** `element("td.number", "12")`. Empty children are left out. */
function element(tagAndClasses, ...children) {
  const [tag, ...classes] = tagAndClasses.split(".");
  const made = document.createElement(tag);
  if (classes.length) made.className = classes.join(" ");
  made.append(...present(children));
  return made;
}

function link(href, ...children) {
  return Object.assign(element("a", ...children), { href });
}

function badge(verdict) {
  const { name, mark } = facts.verdicts[verdict];
  const sign = element(`span.mark.${verdict}`, mark);
  sign.setAttribute("aria-hidden", "true");
  return element(`span.badge.${verdict}`, sign, " ", name);
}

const qualifier = (axis) => axis.qualifier && element(`span.qualifier.${axis.verdict}`, axis.qualifier);

const advice = (axis) => [
  axis.action && element("p.action", axis.action),
  axis.cautions && element("p.caution", axis.cautions),
  axis.acceptance && element("p.acceptance", axis.acceptance),
];

const collator = new Intl.Collator(language, { numeric: true });
const whole = new Intl.NumberFormat(language).format;
// As in the calculation lines, no thousands mark: it could be read as a decimal one.
const figure = (value, digits = 12) =>
  value.toLocaleString(language, { maximumSignificantDigits: digits, useGrouping: false });
const tenths = new Intl.NumberFormat(language, { minimumFractionDigits: 1, useGrouping: false }).format;
const perCent = (value) => (value === null ? "" : `${tenths(value)}\u00a0%`);
