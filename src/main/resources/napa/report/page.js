"use strict";

// The newer clipboard interface is closed to a notebook's frame.
const copy = (button, element) => {
  getSelection().selectAllChildren(element);
  button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
  setTimeout(() => (button.textContent = "Copy"), 1500);
};

// Saves figures and copies the paragraphs.
{
  const PRINT_SCALE = 3;

  const download = (blob, name) => {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(blob);
    link.download = name;
    link.click();
  };

  // A saved figure takes its caption along, since that is its key.
  const captioned = (figure) => {
    const svg = figure.querySelector("svg");
    const { width, height } = svg.viewBox.baseVal;
    const whole = svg.cloneNode(true);
    const caption = figure.querySelector("figcaption").cloneNode(true);
    caption.querySelectorAll(".tools, .hint").forEach((part) => part.remove());
    const lines = caption.textContent.match(new RegExp(`\\S.{0,${Math.floor(width / 6)}}(?=\\s|$)|\\S+`, "g"));
    lines.forEach((line, k) => {
      const text = whole.appendChild(document.createElementNS(svg.namespaceURI, "text"));
      Object.entries({ x: 12, y: height + 12 + 15 * k, "font-size": 11 }).forEach((pair) => text.setAttribute(...pair));
      text.textContent = line;
    });
    whole.setAttribute("viewBox", `0 0 ${width} ${height + 8 + 15 * lines.length}`);
    return whole;
  };

  const save = async (figure, format) => {
    const name = `${document.body.dataset.run}_${figure.id}.${format}`;
    const svg = captioned(figure);
    const { width, height } = svg.viewBox.baseVal;
    svg.setAttribute("width", width);
    svg.setAttribute("height", height);
    const text = new XMLSerializer().serializeToString(svg);
    if (format === "svg") {
      download(new Blob([text], { type: "image/svg+xml" }), name);
      return;
    }
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
    await image.decode();
    const canvas = document.createElement("canvas");
    canvas.width = PRINT_SCALE * width;
    canvas.height = PRINT_SCALE * height;
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    canvas.toBlob((blob) => download(blob, name));
  };

  for (const button of document.querySelectorAll("[data-save]")) {
    button.onclick = () => save(button.closest("figure"), button.dataset.save);
  }

  for (const button of document.querySelectorAll("[data-copy]")) {
    button.onclick = () => copy(button, document.getElementById(button.dataset.copy));
  }

  // In a notebook's frame, following such a link would load the notebook.
  for (const link of document.querySelectorAll("nav a[href^='#']")) {
    link.onclick = (event) => {
      event.preventDefault();
      const section = document.querySelector(link.getAttribute("href"));
      section.tabIndex = -1;
      section.focus({ preventScroll: true });
      section.scrollIntoView();
    };
  }
}

// Tables fold, sort by a click on a heading, and are copied whole.
for (const table of document.querySelectorAll(".table")) {
  const body = table.querySelector("tbody");
  const shown = Number(table.dataset.shown);
  const more = table.querySelector(".more");
  let folded = true;
  const fold = () => {
    [...body.rows].forEach((row, k) => row.classList.toggle("folded", folded && k >= shown));
    more.textContent = folded ? `Show all ${body.rows.length} rows` : `Show the first ${shown}`;
  };
  more.hidden = body.rows.length <= shown;
  more.onclick = () => {
    folded = !folded;
    fold();
  };
  fold();

  const textOf = (cell) => [...cell.childNodes].map((part) => (part.lastElementChild ?? part).textContent).join("; ");
  const numberOf = (cell) => parseFloat(textOf(cell).replaceAll("−", "-").replace(/,(?=\d)|[<>]/g, ""));
  const headings = [...table.querySelectorAll("th")];
  headings.forEach((heading, k) => {
    heading.onclick = () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      const byText = (a, b) => sign * textOf(a).localeCompare(textOf(b), "en", { numeric: true });
      // What is no number comes last, either way.
      const byNumber = (a, b) => isNaN(numberOf(a)) - isNaN(numberOf(b)) || sign * (numberOf(a) - numberOf(b)) || 0;
      const order = heading.classList.contains("number") ? byNumber : byText;
      body.append(...[...body.rows].sort((a, b) => order(a.cells[k], b.cells[k])));
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      fold();
    };
    heading.onkeydown = (event) => event.key === "Enter" && heading.click();
  });

  const button = table.querySelector(".copy");
  button.onclick = () => {
    // A spreadsheet would take such a name for a formula.
    const rows = [...table.querySelectorAll("tr")].map((row) => [...row.cells].map((cell) => textOf(cell).replace(/^[=+@-]/, "'$&").replace(/\s/g, " ")));
    const plain = document.createElement("table");
    for (const cells of rows) {
      const row = plain.insertRow();
      cells.forEach((text) => (row.insertCell().textContent = text));
    }
    const fill = (event) => {
      event.clipboardData.setData("text/plain", rows.map((cells) => cells.join("\t")).join("\n"));
      event.clipboardData.setData("text/html", plain.outerHTML);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    copy(button, body.parentElement);
    document.removeEventListener("copy", fill);
  };
}
