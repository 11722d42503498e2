// Does the main job in the framed site, and posts what it saw.
const frame = document.querySelector("iframe");

async function find(selector) {
  for (let tries = 0; tries < 3000; tries++) {
    const element = frame.contentDocument?.querySelector(selector);
    if (element) return element;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`no ${selector} in: ${frame.contentDocument.body.textContent}`);
}

async function change(selector, properties) {
  Object.assign(await find(selector), properties).dispatchEvent(new Event("change", { bubbles: true }));
}

const result = async () => (await find("#estimate-answer:not([data-running]) #estimate-kemeny")).textContent;

async function smoke() {
  const picked = new DataTransfer();
  picked.items.add(new File([await (await fetch("../grid.txt")).blob()], "grid.txt"));
  await change("html[data-ready] #source-file", { files: picked.files });
  await find("#estimate-exact");
  const exact = await result();
  await change("#estimate-workers", { value: "2" });
  await change("#estimate-method", { value: "cut" });
  const sampled = await result();
  await find("#estimate-plot canvas");
  const workers = frame.contentDocument.querySelectorAll('tr[data-samples]:not([data-samples="0"])').length;
  return { exact, sampled, workers };
}

const report = await smoke().catch((error) => ({ error: String(error) }));
await fetch("../report", { method: "POST", body: JSON.stringify(report) });
