// While it is on the page, the browser asks before a reload throws typing or runs away.

export default function () {
  const ask = (event) => event.preventDefault();
  addEventListener("beforeunload", ask);
  return () => removeEventListener("beforeunload", ask);
}
