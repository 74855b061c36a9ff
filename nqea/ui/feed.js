// Hands one frame's data to the components that are on the page under those names.

export default function ({ data }) {
  for (const [name, update] of Object.entries(data.updates)) window.nqeaFed?.[name]?.(update);
}
