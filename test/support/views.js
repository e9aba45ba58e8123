/**
 * Runs in the explorer's page. Goes to the view of an address's fragment, and gives the milliseconds until its picture
 * is done.
 */
export async function timeView(fragment) {
  const canvas = document.querySelector("canvas");
  const reaches = async (state) => {
    while (canvas.dataset.state !== state) await new Promise((resume) => setTimeout(resume, 2));
  };
  const began = performance.now();
  location.hash = fragment;
  await reaches("drawing");
  await reaches("done");
  return performance.now() - began;
}
