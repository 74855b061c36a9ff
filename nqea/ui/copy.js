// Gives every block of code a button that copies it. Streamlit's own goes when the tables' export is
// turned off, and it fails on a plain http address, such as a classroom's.

function copy(code) {
  if (navigator.clipboard) return navigator.clipboard.writeText(code.textContent).then(() => true, () => false);
  getSelection().selectAllChildren(code);
  return document.execCommand("copy");
}

// every_page.css gives each block an animation, which tells of its arrival.
document.onanimationstart = ({ animationName, target }) => {
  if (animationName !== "nqea-code" || target.querySelector(".nqea-copy")) return;
  const button = Object.assign(document.createElement("button"), { className: "nqea-copy", textContent: "Copy" });
  button.onclick = async () => {
    button.textContent = (await copy(target.querySelector("code"))) ? "Copied" : "Not copied";
    setTimeout(() => (button.textContent = "Copy"), 2000);
  };
  target.append(button);
};
