"use strict";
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
    const copy = svg.cloneNode(true);
    const caption = figure.querySelector("figcaption").cloneNode(true);
    caption.querySelectorAll(".tools, .hint").forEach((part) => part.remove());
    const lines = caption.textContent.match(new RegExp(`\\S.{0,${Math.floor(width / 6)}}(?=\\s|$)|\\S+`, "g"));
    lines.forEach((line, k) => {
      const text = copy.appendChild(document.createElementNS(svg.namespaceURI, "text"));
      Object.entries({ x: 12, y: height + 12 + 15 * k, "font-size": 11 }).forEach((pair) => text.setAttribute(...pair));
      text.textContent = line;
    });
    copy.viewBox.baseVal.height = height + 8 + 15 * lines.length;
    return copy;
  };

  const save = async (figure, format) => {
    const name = `${document.body.dataset.run}_${figure.id}.${format}`;
    const copy = captioned(figure);
    const { width, height } = copy.viewBox.baseVal;
    copy.setAttribute("width", width);
    copy.setAttribute("height", height);
    const text = new XMLSerializer().serializeToString(copy);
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

  // The newer clipboard interface is closed to a notebook's frame.
  for (const button of document.querySelectorAll("[data-copy]")) {
    button.onclick = () => {
      getSelection().selectAllChildren(document.getElementById(button.dataset.copy));
      button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
    };
  }

  // In a notebook's frame, following such a link would load the notebook.
  for (const link of document.querySelectorAll("nav a")) {
    link.onclick = (event) => {
      event.preventDefault();
      const section = document.querySelector(link.getAttribute("href"));
      section.tabIndex = -1;
      section.focus({ preventScroll: true });
      section.scrollIntoView();
    };
  }
}

// A long table shows its first ten rows, whole, until it is asked for the rest.
for (const table of document.querySelectorAll(".table")) {
  const count = table.querySelectorAll("tbody tr").length;
  const button = table.querySelector(".more");
  button.onclick = () => {
    button.textContent = table.classList.toggle("folded") ? `Show all ${count} rows` : "Show the first 10";
  };
  button.hidden = count <= 12;
  if (!button.hidden) button.click();
}
