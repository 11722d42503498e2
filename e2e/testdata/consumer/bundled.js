import { configure, estimate } from "twoforest";

// esbuild does not follow `new URL(…, import.meta.url)`, so say where the files are.
configure({ assets: "node_modules/twoforest" });
export const { kemeny } = await estimate("a b\nb c\nc a");
