export default function health(gallery) {
  test.each(['/healthz', '/readyz'])('%s answers anyone', async (path) => {
    expect(await gallery().stranger().text(path)).toBe('ok\n');
  });
}
