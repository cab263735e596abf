import { renderChart } from '../support/kubernetes/chart.js';
import { describeWith } from '../support/servers/describe-with.js';
import { HELM } from '../support/servers/programs.js';

describeWith([HELM], "the chart's scanner", () => {
  test.each([
    [{}, undefined],
    [{ scan: { schedule: '' } }, 'false'],
    [{ scan: { schedule: '' }, settings: { GALLERY_WATCH: true } }, 'true'],
  ])('with %j has GALLERY_WATCH=%s', (values, watch) => {
    const chart = renderChart(values);
    expect(chart.environmentOf(chart.template('scanner').spec.containers[0]).GALLERY_WATCH).toBe(watch);
  });
});
