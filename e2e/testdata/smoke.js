// Uses every view of the page that it runs in, and returns what it saw.

async function find(selector) {
  for (let tries = 0; tries < 2400; tries++) {
    const element = document.querySelector(selector);
    if (element) return element;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`no ${selector} in: ${document.body.textContent}`);
}

async function change(selector, properties) {
  Object.assign(await find(selector), properties).dispatchEvent(new Event("change", { bubbles: true }));
}

const result = async () => (await find("#estimate-answer:not([data-running]) #estimate-kemeny")).textContent;

// biome-ignore lint/correctness/noUnusedVariables: the test appends the call.
async function smoke(edges) {
  const picked = new DataTransfer();
  picked.items.add(new File([edges], "grid.txt"));
  await change("html[data-ready] #source-file", { files: picked.files });
  await find("#estimate-exact");
  const exact = await result();
  await change("#estimate-workers", { value: "2" });
  await change("#estimate-method", { value: "cut" });
  const sampled = await result();
  await find("#estimate-plot canvas");
  const workers = document.querySelectorAll('tr[data-samples]:not([data-samples="0"])').length;
  location.hash = "/change";
  const tracked = (await find("#change-kemeny")).textContent;
  location.hash = "/compare";
  (await find("#compare-race:enabled")).click();
  const truth = (await find("#compare-truth")).textContent;
  location.hash = "/learn";
  await find("#editor-kemeny");
  return { exact, sampled, workers, tracked, truth };
}
