"use strict";
// Saves figures and copies the methods.
{
  const PRINT_SCALE = 3;

  const download = (blob, name) => {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(blob);
    link.download = name;
    link.click();
  };

  const save = async (figure, format) => {
    const svg = figure.querySelector("svg");
    const { width, height } = svg.viewBox.baseVal;
    const copy = svg.cloneNode(true);
    copy.setAttribute("width", width);
    copy.setAttribute("height", height);
    const text = new XMLSerializer().serializeToString(copy);
    if (format === "svg") {
      download(new Blob([text], { type: "image/svg+xml" }), `${figure.id}.svg`);
      return;
    }
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
    await image.decode();
    const canvas = document.createElement("canvas");
    canvas.width = PRINT_SCALE * width;
    canvas.height = PRINT_SCALE * height;
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    canvas.toBlob((blob) => download(blob, `${figure.id}.png`));
  };

  for (const button of document.querySelectorAll("[data-save]")) {
    button.onclick = () => save(button.closest("figure"), button.dataset.save);
  }

  // The newer clipboard interface is closed to a notebook's frame.
  document.getElementById("copy").onclick = (event) => {
    getSelection().selectAllChildren(document.getElementById("methods"));
    event.target.textContent = document.execCommand("copy") ? "Copied" : "Selected";
  };

  // In a notebook's frame, following such a link would load the notebook.
  for (const link of document.querySelectorAll("nav a")) {
    link.onclick = (event) => {
      event.preventDefault();
      document.querySelector(link.getAttribute("href")).scrollIntoView();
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
