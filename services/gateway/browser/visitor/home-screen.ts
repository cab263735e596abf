/** Safari's own property comes first: it is set also where the manifest asked for a browser's controls. */
const hasNoControls = (): boolean =>
  ('standalone' in navigator && navigator.standalone === true) ||
  matchMedia('(display-mode: standalone)').matches;

/** Stands in for the browser's Back button, which an app on the home screen may lack. */
export function offerBackButton(): void {
  const back = document.querySelector<HTMLElement>('.go-back');
  if (!back || !hasNoControls()) return;
  // The app's first page has nothing behind it. Any other was reached by a link, so it has a referrer.
  back.hidden = history.length < 2 || document.referrer === '';
  back.addEventListener('click', () => history.back());
}
