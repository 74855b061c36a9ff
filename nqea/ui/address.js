// Keeps the address bar current. st.query_params would add a history entry for every edit.

export default function ({ data }) {
  history.replaceState(history.state, "", `${location.pathname}?${data.query}`);
}
