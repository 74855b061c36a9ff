// Has the browser ask before a reload throws runs away. It stays in force on the other pages.

export default function ({ data }) {
  window.onbeforeunload = data.warn ? (event) => event.preventDefault() : null;
}
