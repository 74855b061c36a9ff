// Mounts a Chart (plots/chart.js) as a Streamlit component.

export default function ({ data, parentElement, setTriggerValue }) {
  const chart = (parentElement.nqeaChart ??= new Chart(parentElement, data.name));
  chart.element.style.height = `${data.height}px`;
  chart.lazy = data.live;
  chart.onClick = ({ curveNumber, pointNumber, x, y, customdata }) => {
    if (data.clickable) setTriggerValue("click", { trace: curveNumber, point: pointNumber, x, y, customdata });
  };
  loadPlotly(data.plotly).then(() => chart.show(() => JSON.parse(data.figure)));
  return () => {
    chart.remove();
    delete parentElement.nqeaChart;
  };
}
