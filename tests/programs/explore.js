// Uses the page as a person would, and leaves the verdict in its title.

const all = (selector) => [...document.querySelectorAll(selector)];
const text = (selector) => all(selector).map((it) => it.textContent).join("");
const press = (key, shiftKey) => document.dispatchEvent(new KeyboardEvent("keydown", { key, shiftKey }));
const hover = (element) => element.dispatchEvent(new MouseEvent("mousemove", { bubbles: true }));
const pass = (name) => all("nav button").find((it) => it.firstChild.textContent === name);
function check(what, holds) {
  if (!holds) throw new Error(what);
}

try {
  check("source text stays text", text("#left .row").includes("\u003c/script>\u003cimg src=x>\u003c!-- /* DATA */ é𝒳") && all("img").length === 0);
  check("only rows in sight exist", all("#left .row").length < 60 && document.querySelector("#left .lines").scrollHeight > 3000 * 18);
  check("keywords are coloured", text("#left .keyword").startsWith("letrecfunction"));

  hover(all("#left .row span").find((it) => it.textContent.trim() === "*"));
  check("the expression is lit", text("#left .lit").trim() === "x * x");
  check("so are its instructions", text("#right .lit").includes("mullw"));
  check("every stage counts its lines", all("nav mark").every((it) => it.textContent !== ""));
  const multiplication = all("#right .lit").find((it) => it.textContent.includes("mullw"));
  press("Escape");
  check("the light goes out", all(".lit").length === 0);
  hover(multiplication);
  check("an instruction lights its source", text("#left .lit").trim() === "x * x");

  press("g");
  check("the graph is that of the lit function", document.querySelector("#flow select").value.includes("sum"));
  check("it has blocks and edges", all("rect.block").length >= 3 && all("path.edge").length >= 2 && all("rect.lit").length > 0);
  press("ArrowLeft");
  check("the machine IR has one too", text("#flow svg").includes("multiply") && all("path.edge").length >= 2);

  pass("compile-matches").click();
  pass("lower-definitions").dispatchEvent(new MouseEvent("click", { shiftKey: true }));
  press("d");
  check("the diff shows the pass", text("#right .removed").includes("match") && text("#right .added").includes("%field"));
  press("ArrowRight");
  check("both sides move on", all("#right .added").length === 0 && pass("drop-lazy").matches(".right.unchanged") && pass("compile-matches").matches(".left"));

  press("ArrowDown");
  check("the keys select", all("#left .cursor").length === 1 && all("#left .lit").length > 0);
  const paper = getComputedStyle(document.body).backgroundColor;
  press("t");
  check("the theme changes", getComputedStyle(document.body).backgroundColor !== paper);
  document.title = "passed";
} catch (error) {
  document.title = String(error);
}
