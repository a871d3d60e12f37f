// Paints the slices that Slices.java lays out, from the planes that SliceData.java describes.
(async () => {
  const source = document.getElementById("volume");
  const { shape, affine, colours, regions, start, step, zero, low, high, symbol, fineness, figures } = JSON.parse(source.dataset.settings);
  const unpacked = (element) => {
    const packed = Uint8Array.from(atob(element.textContent), (letter) => letter.charCodeAt(0));
    return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")));
  };
  const planes = new Uint8Array(await unpacked(source).arrayBuffer());
  const lines = (await unpacked(document.getElementById("readouts")).text()).split("\n").map((line) => line.split("\t"));
  const readouts = new Map(lines.map(([cell, ...own]) => [Number(cell), own]));

  const FAINT = 90;
  const PLANE_AXES = [[1, 2], [0, 2], [0, 1]];
  const count = shape[0] * shape[1] * shape[2];
  const strides = [1, shape[0], shape[0] * shape[1]];
  const showAll = document.getElementById("all");
  const showCross = document.getElementById("cross");
  const sliders = [...document.querySelectorAll("input[data-axis]")];
  const rows = [...document.querySelectorAll("tr[data-cell]")];

  const wordAt = (plane, cell) => planes[plane * count + cell] | (planes[(plane + 1) * count + cell] << 8);
  const statistic = (code) => ((code >> 1) - zero) * step;
  const indicesOf = (cell) => shape.map((extent, axis) => Math.floor(cell / strides[axis]) % extent);
  const world = (at) => affine.map((row) => row[0] * at[0] + row[1] * at[1] + row[2] * at[2] + row[3]);
  const typeset = (number) => String(number).replace("-", "−");
  // Halves round away from zero, as in the tables.
  const millimetres = (value) => typeset((Math.sign(value) * Math.round(Math.abs(value) * 10)) / 10);
  let cursor = indicesOf(start);

  const greys = planes.subarray(fineness > 1 ? 5 * count : 0);
  const grey = (cell) => [greys[cell], greys[cell], greys[cell], 255];

  const overlay = (cell, withOthers) => {
    const code = wordAt(1, cell);
    if (code === 0 || !(code & 1 || withOthers)) return [0, 0, 0, 0];
    const level = Math.floor((colours.length * (statistic(code) - low)) / (high - low));
    const rgb = colours[Math.max(0, Math.min(colours.length - 1, level))];
    return [rgb >> 16, (rgb >> 8) & 255, rgb & 255, code & 1 ? 255 : FAINT];
  };

  const picture = (axis, level, colourOf, parts = 1) => {
    const [across, up] = PLANE_AXES[axis];
    const image = new ImageData(parts * shape[across], parts * shape[up]);
    const steps = strides.map((stride, along) => stride * parts ** along);
    const depth = level * parts + (parts >> 1);
    for (let y = 0; y < image.height; y++) {
      for (let x = 0; x < image.width; x++) {
        const cell = depth * steps[axis] + x * steps[across] + (image.height - 1 - y) * steps[up];
        image.data.set(colourOf(cell), 4 * (y * image.width + x));
      }
    }
    const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
    canvas.getContext("2d").putImageData(image, 0, 0);
    return canvas.toDataURL();
  };

  const append = (parent, tag, attributes) => {
    const element = document.createElementNS(parent.namespaceURI, tag);
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    return parent.appendChild(element);
  };

  const prepare = (group) => {
    const frame = group.querySelector("svg");
    const size = { width: frame.getAttribute("width"), height: frame.getAttribute("height") };
    const stretched = { ...size, preserveAspectRatio: "none" };
    return {
      axis: Number(group.dataset.axis),
      label: group.querySelector(".level"),
      size,
      under: append(frame, "image", stretched),
      over: append(frame, "image", { ...stretched, class: "overlay", style: "image-rendering:pixelated" }),
      cross: append(frame, "path", { stroke: "#fff", "stroke-width": 0.7, opacity: 0.75 }),
      frame,
    };
  };

  const paint = (slice, level, withOthers) => {
    slice.under.setAttribute("href", picture(slice.axis, level, grey, fineness));
    slice.over.setAttribute("href", picture(slice.axis, level, (cell) => overlay(cell, withOthers)));
    const centre = shape.map((extent, axis) => (axis === slice.axis ? level : (extent - 1) / 2));
    slice.label.textContent = `${"xyz"[slice.axis]} = ${millimetres(world(centre)[slice.axis])}`;
  };

  const drawCross = ({ axis, size, cross }) => {
    const [across, up] = PLANE_AXES[axis];
    const x = (size.width * (cursor[across] + 0.5)) / shape[across];
    const y = size.height * (1 - (cursor[up] + 0.5) / shape[up]);
    const lines = `M0 ${y}H${x - 6}m12 0H${size.width}M${x} 0V${y - 6}m0 12V${size.height}`;
    cross.setAttribute("d", showCross.checked ? lines : "");
  };

  const describe = (cell) => {
    const code = wordAt(1, cell);
    const known = readouts.get(cell)?.map((figure, k) => `${figures[k]} = ${figure}`);
    const test = [...(known ?? [`${symbol} = ${typeset(statistic(code).toFixed(2))}`]), code & 1 ? "discovery" : "no discovery"].join(" · ");
    const place = `${world(cursor).map(millimetres).join(", ")} mm`;
    return [place, code === 0 ? "not tested" : test, regions[wordAt(3, cell)]].filter(Boolean).join(" · ");
  };

  const slices = [...document.querySelectorAll(".slice")].map(prepare);
  const readout = document.getElementById("readout");
  const caption = document.querySelector("#viewer figcaption");
  const faintNote = caption.appendChild(document.createTextNode(""));
  caption.appendChild(Object.assign(document.createElement("span"), {
    className: "hint",
    textContent: rows.length ? " Click a slice, or a row of a table, to move." : " Click a slice to move.",
  }));

  const refresh = () => {
    for (const slice of slices) {
      paint(slice, cursor[slice.axis], showAll.checked);
      drawCross(slice);
    }
    const cell = cursor.reduce((sum, index, axis) => sum + index * strides[axis], 0);
    readout.textContent = describe(cell);
    faintNote.textContent = showAll.checked ? " Faint voxels are not discoveries." : "";
    sliders.forEach((slider, axis) => {
      slider.value = cursor[axis];
      slider.ariaValueText = `${millimetres(world(cursor)[axis])} mm`;
    });
    for (const row of rows) {
      row.ariaCurrent = Number(row.dataset.cell) === cell ? "true" : null;
    }
  };

  for (const { axis, frame, under } of slices) {
    // A finger that swipes is scrolling, so only its tap moves the voxel.
    frame.onclick = frame.onpointerdown = frame.onpointermove = (event) => {
      if (event.type !== "click" && (event.buttons !== 1 || event.pointerType === "touch")) return;
      event.preventDefault();
      const box = under.getBoundingClientRect();
      const shares = [(event.clientX - box.left) / box.width, (box.bottom - event.clientY) / box.height];
      PLANE_AXES[axis].forEach((along, i) => {
        cursor[along] = Math.max(0, Math.min(shape[along] - 1, Math.floor(shares[i] * shape[along])));
      });
      refresh();
    };
  }
  sliders.forEach((slider, axis) => {
    slider.max = shape[axis] - 1;
    slider.oninput = () => {
      cursor[axis] = slider.valueAsNumber;
      refresh();
    };
  });
  for (const row of rows) {
    row.onclick = (event) => {
      if (event.target.closest("details")) return;
      cursor = indicesOf(Number(row.dataset.cell));
      refresh();
      document.getElementById("stage").scrollIntoView({ block: "nearest" });
    };
    row.onkeydown = (event) => {
      if (event.target !== row || ![" ", "Enter"].includes(event.key)) return;
      event.preventDefault();
      row.click();
      readout.focus({ preventScroll: true });
      readout.onkeydown = ({ key }) => key === "Escape" && row.focus();
    };
  }
  // Where nothing is a discovery, the unthresholded effect is all that there is to see.
  showAll.checked = source.dataset.found === "false";
  showAll.onchange = showCross.onchange = refresh;

  refresh();
})();
