// What a visitor has in sight, measured in the page. Playwright evaluates this to an object.
(() => {
  const inSight = (element) => {
    const { top, bottom, left, right, width, height } = element.getBoundingClientRect();
    const within = bottom > 0 && top < innerHeight && right > 0 && left < innerWidth && width > 1 && height > 1;
    return within && element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  };

  const pixel = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  const luminance = (layers) => {
    for (const [colour, opacity] of [["white", 1], ...layers]) {
      Object.assign(pixel, { fillStyle: colour, globalAlpha: opacity }).fillRect(0, 0, 1, 1);
    }
    const linear = (byte) => (byte <= 10 ? byte / 3294.6 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
    const [red, green, blue] = [...pixel.getImageData(0, 0, 1, 1).data].map(linear);
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  };

  const contrast = (element) => {
    const [styles, behind, { y, height }] = [[], [], element.getBoundingClientRect()];
    const middle = Math.min(Math.max(y + height / 2, 0), innerHeight);
    for (let at = element; at; at = at.parentElement) {
      const { top, bottom } = at.getBoundingClientRect();
      styles.unshift(getComputedStyle(at));
      if (top <= middle && middle <= bottom) behind.unshift([styles[0].backgroundColor, 1]);
    }
    const { color, fill, fillOpacity } = styles.at(-1);
    const opacity = styles.reduce((product, style) => product * style.opacity, 1);
    const ink = element instanceof SVGElement ? [fill, opacity * fillOpacity] : [color, opacity];
    const [one, other] = [luminance(behind), luminance([...behind, ink])];
    return Math.max(one / other, other / one);
  };

  return {
    // Streamlit hides the inputs of its sliders and checkboxes inside what is drawn for them.
    controls: () =>
      [...document.querySelectorAll("button, input, select, summary, [role=slider]")]
        .filter((control) => inSight(control.closest("[data-testid=stSlider] [role=group], [data-testid=stCheckbox]") ?? control))
        .map((control) => control.ariaLabel || control.textContent || control.type),

    // A heatmap's texts stand on its cells, whose colours are not in the page's styles.
    faintTexts: () =>
      [...document.querySelectorAll("body *:not(script, style, :disabled, :disabled *, .heatmap-label *, [data-testid=stIconMaterial])")]
        .filter((element) => [...element.childNodes].some((node) => node.nodeType === 3 && node.data.trim()))
        .filter((element) => inSight(element) && contrast(element) < 4.5)
        .map((element) => `${element.textContent.slice(0, 30)}: ${contrast(element).toFixed(1)}`),
  };
})()
